"""Laying a freeze on warrants and taking it off: over any claim, and behind any earlier freeze (R24)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.freezes.models import Freeze, QueuePlace
from receipts.warrants import endings, journal
from receipts.warrants.cases import WarrantCase
from receipts.warrants.expiry import lock_cases, lock_warrants
from receipts.warrants.models import Claim, Warrant
from receipts.warrants.standstill import take_stock
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import PROCESSES, Process
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from toolkit.wording import Text

State = Freeze.State
freezes = Process(
    Freeze,
    ends=(State.LIFTED, State.ENDED, State.EXECUTED, State.OVERTAKEN, State.VOID),
)

laid_over = Signal()
"""Sent by the model of the case beneath, with `actor`, the locked `case` and its newly frozen `warrants`."""


def lock_with_cases(actor: Actor, warrants: QuerySet[Warrant] | Sequence[Warrant]) -> list[Warrant]:
    """The cases first, as their own actions do. One that moves goods may lock no warrant at all."""
    rows = Warrant.objects.filter(pk__in=[warrant.pk for warrant in warrants])
    lock_cases(rows.values_list("claim_key", flat=True).distinct())
    return lock_warrants(actor, rows)


def lock_covered(
    actor: Actor, freeze: Freeze, some: Sequence[Warrant] = (), among: QuerySet[Warrant] | None = None
) -> list[Warrant]:
    """The warrants that it holds or is queued for, locked: all of them, or those named."""
    lock_with_cases(actor, freeze.covered)
    covered = lock_warrants(actor, freeze.covered if among is None else among)
    keys = {warrant.pk for warrant in covered}
    if others := [warrant for warrant in some if warrant.pk not in keys]:
        message = Phrase("%(warrants)s: not held under %(case)s.", warrants=name_some(others), case=freeze)
        raise Refusal(message, field="warrants")
    named = {warrant.pk for warrant in some}
    return [warrant for warrant in covered if warrant.pk in named] if some else covered


def grouped(warrants: Iterable[Warrant], name: str) -> dict[str, list[Warrant]]:
    groups = defaultdict(list)
    for warrant in warrants:
        groups[getattr(warrant, name)].append(warrant)
    return groups


@contextmanager
def cases_beneath(actor: Actor, warrants: Sequence[Warrant]) -> Iterator[list[tuple[Any, list[Warrant]]]]:
    """Each case with its warrants, locked and caught up. Afterwards each stops or goes on, and is saved."""
    groups = grouped((one for one in warrants if one.claim not in ("", Claim.FREEZE)), "claim_key")
    with ExitStack() as stack:
        cases = [stack.enter_context(PROCESSES[type(one)].changing(actor, one)) for one in lock_cases(groups)]
        yield [(case, groups[case.number]) for case in cases]
        for case in cases:
            take_stock(actor, case)


def tell_case(actor: Actor, freeze: Freeze, case: Any, text: Text) -> None:
    """A bank or a buyer cannot open the freeze, and hears of it under its own case."""
    record(actor, case, text)
    if isinstance(case, WarrantCase):
        notify(set(case.parties) - {*freeze.parties, actor.party_id}, case, text)


def lay(actor: Actor, freeze: Freeze, warrants: Sequence[Warrant], text: Text) -> None:
    """On locked warrants. A freeze that is put back regains its place before any later one."""
    in_force = {one.number: one for one in lock_cases(journal.by_freeze(warrants))}
    behind = [one for one in warrants if one.frozen and in_force[one.frozen_under].pk < freeze.pk]
    first = [one for one in warrants if not one.frozen or in_force[one.frozen_under].pk > freeze.pk]
    displaced = journal.by_freeze(first)
    _queue(actor, freeze, behind)
    with cases_beneath(actor, first) as cases:
        _put_in_force(actor, freeze, first, text)
        for case, some in cases:
            news = Phrase("Frozen under %(freeze)s: %(warrants)s", freeze=freeze, warrants=name_some(some))
            tell_case(actor, freeze, case, news)
            laid_over.send(type(case), actor=actor, case=case, warrants=some)
    for number, some in displaced.items():
        with freezes.changing(actor, in_force[number]) as later:
            _queue(actor, later, some)
            restate(later)
    restate(freeze)


def _queue(actor: Actor, freeze: Freeze, warrants: Sequence[Warrant]) -> None:
    if warrants:
        freeze.places.filter(warrant__in=warrants).delete()
        places = (QueuePlace(freeze=freeze, warrant=warrant) for warrant in warrants)
        QueuePlace.objects.bulk_create(places, batch_size=journal.BATCH)
        journal.move_by_order(actor, warrants, _("A further freeze is queued"), freeze)


def _put_in_force(actor: Actor, freeze: Freeze, warrants: Sequence[Warrant], text: Text) -> None:
    alone, over = _alone_and_over(warrants)
    freeze.places.filter(warrant__in=warrants).delete()
    if alone:
        journal.move_by_order(actor, alone, text, freeze, **journal.frozen_alone(freeze.number))
    if over:
        journal.move_by_order(actor, over, text, freeze, overlying_freeze=freeze.number)


def _alone_and_over(warrants: Sequence[Warrant]) -> tuple[list[Warrant], list[Warrant]]:
    bare = ("", Claim.FREEZE)
    return [one for one in warrants if one.claim in bare], [one for one in warrants if one.claim not in bare]


def lift(actor: Actor, freeze: Freeze, warrants: Sequence[Warrant], text: Text) -> None:
    """From locked warrants, in force or queued. The next order takes over with no moment between."""
    held = [one for one in warrants if one.frozen_under == freeze.number]
    queued = [one for one in warrants if one.frozen_under != freeze.number]
    freeze.places.filter(warrant__in=queued).delete()
    if queued:
        journal.move_by_order(actor, queued, _("A queued freeze has ended"), freeze)
    following = _next_in_line(actor, held)
    with cases_beneath(actor, held) as cases:
        alone, over = _alone_and_over([one for one in held if one.pk not in following])
        if alone:
            journal.move_by_order(actor, alone, text, freeze, **journal.UNCLAIMED)
        if over:
            journal.move_by_order(actor, over, text, freeze, overlying_freeze="")
        for later in dict.fromkeys(following.values()):
            _take_over(actor, later, [one for one in held if following.get(one.pk) == later], freeze, text)
        for case, some in cases:
            if thawed := [one for one in some if not one.frozen]:
                tell_case(
                    actor, freeze, case, Phrase("No longer frozen: %(warrants)s", warrants=name_some(thawed))
                )


def _next_in_line(actor: Actor, warrants: Sequence[Warrant]) -> dict[int, Freeze]:
    """By warrant. An order whose own last day is over has no turn, whether or not its night has been run."""
    places = QueuePlace.objects.filter(warrant__in=warrants, overtaken=False).exclude(
        freeze__ends_on__lt=actor.first_open_day
    )
    return {place.warrant_id: place.freeze for place in places.select_related("freeze").order_by("-freeze")}


def _take_over(actor: Actor, given: Freeze, warrants: list[Warrant], before: Freeze, ending: Text) -> None:
    with freezes.changing(actor, given) as freeze:
        journal.move_by_order(actor, warrants, ending, before)
        _put_in_force(actor, freeze, warrants, _("Frozen: a queued order took effect"))
        news = Phrase("The freeze has taken effect: %(warrants)s", warrants=name_some(warrants))
        record(actor, freeze, news)
        endings.tell(actor, freeze, news, the_exchange().pk)
        restate(freeze)


def restate(freeze: Freeze, ending: str = "") -> None:
    """`ending` is its state if no warrant is left to it."""
    if freeze.held.exists():
        freeze.state = State.ACTIVE
    else:
        freeze.state = State.QUEUED if freeze.awaited.exists() else ending
