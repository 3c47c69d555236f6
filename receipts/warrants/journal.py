"""The only way that warrants come to be, or change."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.db.models import F, OuterRef, Subquery
from django.dispatch import Signal

from exchange.participants.models import the_exchange
from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import Claim, FormerQuantity, Movement, State, Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows, update_rows
from toolkit.db.numbering import assign_numbers
from toolkit.db.records import Record, about
from toolkit.forms.selection import name_some
from toolkit.wording import Text, as_phrase

Wording = Text | dict[int, Phrase]
"""One text for all the lines, or one for each warrant, by its primary key."""

leaving_slots = Signal()
"""Sent with `actor` and the locked `warrants` whose slot is about to change."""
title_passed = Signal()
"""Sent with `actor`, the `warrants`, and `parted_with`: the quantity by former holder's key and product."""
claim_ended = Signal()
"""Sent with `actor`, `under` and the locked `warrants` that are free again in the same hands."""
left_frozen = Signal()
"""Sent with `actor` and `keys`: the cases that have given up warrants which stay frozen."""

BATCH = 2000
UNCLAIMED: dict[str, Any] = {"claim": "", "claim_key": "", "claimant_id": None}
CANCELLED = {"state": State.CANCELLED, **UNCLAIMED}
GONE = {**CANCELLED, "loaded": 0}
"""The one end of a part-loaded warrant: the last of its goods has left."""
TITLE = {"holder", "holder_id", "facility", "facility_id", *UNCLAIMED}
BARRED_BY_A_FREEZE = {"holder", "holder_id", "facility", "facility_id", "quantity"}


def claimed(kind: Claim, by: Record, claimant_id: int | None = None) -> dict[str, Any]:
    return {"claim": kind, "claim_key": by.key, "claimant_id": claimant_id}


def create(actor: Actor, warrants: Sequence[Warrant], text: Text, under: Record | None) -> None:
    """Save new warrants, with the first line of each one's journal."""
    assign_numbers([warrant for warrant in warrants if not warrant.number])
    for warrant in warrants:
        warrant.sequence = 1
    Warrant.objects.bulk_create(warrants, batch_size=BATCH)
    _write(actor, warrants, text, under)


def move(
    actor: Actor, warrants: Sequence[Warrant], text: Wording, under: Record | None, **changes: Any
) -> None:
    """Make the same changes to warrants that the caller has locked, in a fixed number of queries.

    A frozen warrant keeps its holder and its goods, and stays frozen when the claim beneath ends.
    """
    if changes != GONE and TITLE & changes.keys():
        _require_whole(warrants)
    if BARRED_BY_A_FREEZE & changes.keys() or changes.get("state") == State.CANCELLED:
        refuse_if_any(freezes_on(warrants))
    if changes.get("claim") == "" and (frozen := [one for one in warrants if one.overlying_freeze]):
        warrants = [one for one in warrants if not one.overlying_freeze]
        _leave_frozen(actor, frozen, text, under, changes)
    held_up = {one.claim_key for one in warrants if one.held_under and changes.get("claim") == ""}
    _apply(actor, warrants, text, under, changes)
    if held_up:
        left_frozen.send(Warrant, actor=actor, keys=held_up)


def move_by_order(
    actor: Actor, warrants: Sequence[Warrant], text: Wording, under: Record, **changes: Any
) -> None:
    """For freezes, which are not bound by themselves, and for a ruling on a loss."""
    if "holder" in changes:
        refuse_if_any(holds_on(warrants))
        _require_whole(warrants)
    _apply(actor, warrants, text, under, changes)


def frozen_alone(number: str) -> dict[str, Any]:
    return {
        "claim": Claim.FREEZE,
        "claim_key": number,
        "claimant_id": the_exchange().pk,
        "overlying_freeze": "",
    }


def _leave_frozen(
    actor: Actor, warrants: Sequence[Warrant], text: Wording, under: Record | None, changes: dict[str, Any]
) -> None:
    keys = {warrant.claim_key for warrant in warrants}
    for number, some in by_freeze(warrants).items():
        _apply(actor, some, text, under, changes | frozen_alone(number))
    left_frozen.send(Warrant, actor=actor, keys=keys)


def by_freeze(warrants: Iterable[Warrant]) -> dict[str, list[Warrant]]:
    groups = defaultdict(list)
    for warrant in warrants:
        if warrant.frozen_under:
            groups[warrant.frozen_under].append(warrant)
    return groups


def holds_on(warrants: Iterable[Warrant], field: str | None = None) -> Iterator[Problem]:
    held = sorted((one for one in warrants if one.held_under), key=attrgetter("held_under"))
    for number, some in groupby(held, attrgetter("held_under")):
        message = Phrase(
            "%(warrants)s: reported damaged or lost, and held until the ruling in %(case)s.",
            warrants=name_some(list(some)),
            case=number,
        )
        yield Problem(message, field)


def freezes_on(warrants: Iterable[Warrant], field: str | None = None) -> Iterator[Problem]:
    """A hold for damage or loss bars all that a freeze does."""
    warrants = list(warrants)
    yield from holds_on(warrants, field)
    for number, some in by_freeze(warrants).items():
        message = Phrase(
            "%(warrants)s: frozen under %(freeze)s. No title passes and no goods leave until it ends.",
            warrants=name_some(some),
            freeze=number,
        )
        yield Problem(message, field)


def _apply(
    actor: Actor, warrants: Sequence[Warrant], text: Wording, under: Record | None, changes: dict[str, Any]
) -> None:
    if "slot" in changes:
        moving = [warrant for warrant in warrants if warrant.slot != changes["slot"]]
        leaving_slots.send(Warrant, actor=actor, warrants=moving)
    if "quantity" in changes:
        insert_rows(
            FormerQuantity(warrant=one, quantity=one.quantity, changed_on=actor.day) for one in warrants
        )
    parted_with: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    freed = []
    for warrant in warrants:
        warrant.sequence += 1
        holder_id, claim = warrant.holder_id, warrant.claim
        for name, value in changes.items():
            setattr(warrant, name, value)
        if warrant.holder_id != holder_id:
            parted_with[holder_id, warrant.product] += warrant.quantity
        elif claim and not warrant.claim and warrant.state != State.CANCELLED:
            freed.append(warrant)
    _write(actor, warrants, text, under)
    Warrant.objects.filter(pk__in=[warrant.pk for warrant in warrants]).update(
        sequence=F("sequence") + 1, **changes
    )
    if changes.get("state") == State.CANCELLED:
        WarrantPiece.objects.filter(warrant__in=[warrant.pk for warrant in warrants]).update(bound=False)
    if parted_with:
        title_passed.send(Warrant, actor=actor, parted_with=parted_with, warrants=warrants)
    if freed:
        claim_ended.send(Warrant, actor=actor, under=under, warrants=freed)


def note_loading(actor: Actor, warrants: Sequence[Warrant], text: Wording, under: Record) -> None:
    """Save each locked warrant's own `loaded`. Goods can come back under a frozen one, but not leave it."""
    if frozen := [warrant for warrant in warrants if warrant.frozen or warrant.held_under]:
        before = dict(Warrant.objects.filter(pk__in=[one.pk for one in frozen]).values_list("pk", "loaded"))
        refuse_if_any(freezes_on(one for one in frozen if one.loaded >= before[one.pk]))
    update_rows(warrants, ["loaded"])
    move(actor, warrants, text, under)


def _require_whole(warrants: Sequence[Warrant]) -> None:
    if begun := [warrant for warrant in warrants if warrant.loaded]:
        raise Refusal(
            Phrase("%(warrants)s: part of the goods has left, so the rest must.", warrants=name_some(begun))
        )


def pass_title(actor: Actor, sales: Sequence[tuple[Record, int, Sequence[Warrant]]], text: Text) -> None:
    """Give each set of locked warrants, free of claims, to its buyer's key under its own record.

    However many buyers there are, it costs the queries of one `move`.
    """
    parted_with: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    lines: list[Movement] = []
    for under, buyer_id, warrants in sales:
        _require_whole(warrants)
        refuse_if_any(freezes_on(warrants))
        for warrant in warrants:
            parted_with[warrant.holder_id, warrant.product] += warrant.quantity
            for name, value in {**UNCLAIMED, "holder_id": buyer_id, "sequence": warrant.sequence + 1}.items():
                setattr(warrant, name, value)
        lines += _lines(actor, warrants, text, under)
    insert_rows(lines)
    new_line = Movement.objects.filter(warrant=OuterRef("pk"), sequence=OuterRef("sequence") + 1)
    Warrant.objects.filter(pk__in=[line.warrant_id for line in lines]).update(
        holder=Subquery(new_line.values("holder")), sequence=F("sequence") + 1, **UNCLAIMED
    )
    sold = [warrant for _under, _buyer_id, warrants in sales for warrant in warrants]
    title_passed.send(Warrant, actor=actor, parted_with=parted_with, warrants=sold)


def _write(actor: Actor, warrants: Sequence[Warrant], text: Wording, under: Record | None) -> None:
    insert_rows(_lines(actor, warrants, text, under))


def _lines(
    actor: Actor, warrants: Sequence[Warrant], text: Wording, under: Record | None
) -> Iterator[Movement]:
    same = None if isinstance(text, dict) else as_phrase(text)
    shared = {
        **(about(under) if under else {}),
        "day": actor.day,
        "recorded_at": clock.now(),
        "user_id": actor.user.pk if actor.user else None,
    }
    return (
        Movement(
            **shared,
            text=text[warrant.pk] if isinstance(text, dict) else same,
            warrant_id=warrant.pk,
            sequence=warrant.sequence,
            facility_id=warrant.facility_id,
            holder_id=warrant.holder_id,
            state=warrant.state,
            claim=warrant.claim,
            claim_key=warrant.claim_key,
            overlying_freeze=warrant.overlying_freeze,
        )
        for warrant in warrants
    )


def obstacles(
    warrants: Iterable[Warrant], *, field: str = "warrants", spot_too: bool = False
) -> Iterator[Problem]:
    """Why any of these cannot take a new claim, one problem a cause."""
    ended, held, warrants = defaultdict(list), defaultdict(list), list(warrants)
    for warrant in warrants:
        if warrant.state != State.LIVE and not (spot_too and warrant.state == State.SPOT):
            ended[warrant.state].append(warrant)
        elif warrant.claim:
            held[warrant.claim, warrant.claim_key].append(warrant)
    for state, some in ended.items():
        message = Phrase(
            "%(warrants)s: “%(state)s”.", warrants=name_some(some), state=as_phrase(State(state).label)
        )
        yield Problem(message, field, some[0].validity.citation if state == State.SPOT else None)
    for (claim, key), some in held.items():
        message = Phrase(
            "%(warrants)s: already under a claim, “%(claim)s” (%(key)s).",
            warrants=name_some(some),
            claim=as_phrase(Claim(claim).label),
            key=key,
        )
        yield Problem(message, field)
    yield from freezes_on((one for one in warrants if one.overlying_freeze or one.held_under), field)
