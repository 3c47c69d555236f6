"""Gaps are filled by whoever knows. What a warrant already states changes only by a correction."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notice, send
from exchange.participants.access import OPERATING_ROLES, role
from exchange.participants.models import Participant
from exchange.participants.services import address_given
from receipts.particulars.forms import ParticularsForm, unfit
from receipts.particulars.gaps import Known, known_of
from receipts.particulars.items import Item
from receipts.particulars.models import Particulars
from receipts.particulars.recorded import particulars_of, saved
from receipts.particulars.wording import listed
from receipts.warrants import journal
from receipts.warrants.claims import WarrantsField
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from receipts.warrants.process import warrants as warrant_process
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor, NotAllowed
from toolkit.db.records import Record
from toolkit.forms.base import ActionForm
from toolkit.forms.selection import SelectionField, name_some
from toolkit.wording import as_phrase
from warehouses.keeper_seals.models import KeeperSeal
from warehouses.keeper_seals.services import THE_KEEPERS_MANAGER, keeper_seals

UNSEALED = Q(as_issued__seal=None)
Amendment = tuple[Warrant, Particulars, dict[str, Any]]
"""A locked warrant, what it states, and the values to change."""


def amend(
    actor: Actor, amendments: Sequence[Amendment], under: Record | None, text: Phrase | None = None
) -> None:
    """The journal shows each old and new value, unless `text` says it all. Holders and claimants are told."""
    rows = saved([Particulars(**stated.values() | values) for _warrant, stated, values in amendments])
    alike, texts = defaultdict(list), {}
    for (warrant, stated, values), row in zip(amendments, rows, strict=True):
        alike[row].append(warrant)
        texts[warrant.pk] = text or _old_and_new(stated, values)
    for row, some in alike.items():
        journal.move(actor, some, texts, under, as_issued=row)
    tell_holders(actor, [warrant for warrant, *_rest in amendments], lambda warrant: texts[warrant.pk])


def tell_holders(actor: Actor, warrants: Sequence[Warrant], news_of: Callable[[Warrant], Phrase]) -> None:
    """And those with a claim, each of its own warrants only."""
    concerned = defaultdict(list)
    for warrant in warrants:
        for party in {warrant.holder_id, warrant.claimant_id}:
            if party and party != actor.party_id:
                concerned[party, news_of(warrant)].append(warrant)
    send(
        notice(party, some[0], Phrase("%(warrants)s: %(news)s", warrants=name_some(some), news=news))
        for (party, news), some in concerned.items()
    )


def _old_and_new(stated: Particulars, values: Mapping[str, Any]) -> Phrase:
    differences = [
        Phrase(
            "%(field)s: %(old)s → %(new)s",
            field=as_phrase(Item(name).label),
            old=getattr(stated, name) or "—",
            new=new,
        )
        for name, new in values.items()
    ]
    return Phrase("Changed %(differences)s", differences=listed(differences))


def _standing(actor: Actor, warrants: QuerySet[Warrant]) -> list[Warrant]:
    return [one for one in lock_warrants(actor, warrants.exclude(state=State.CANCELLED)) if _stands(one)]


def _stands(warrant: Warrant) -> bool:
    return warrant.state != State.CANCELLED


def kept_by(actor: Actor, named: Sequence[Warrant]) -> list[Warrant]:
    warrants = lock_warrants(actor, named)
    if others := [one for one in warrants if one.facility.operator_id != actor.party_id]:
        raise NotAllowed(
            Phrase("%(warrants)s: not kept by you.", warrants=name_some(others)), field="warrants"
        )
    if ended := [one for one in warrants if not _stands(one)]:
        raise Refusal(Phrase("%(warrants)s: cancelled.", warrants=name_some(ended)), field="warrants")
    return warrants


class CompletionForm(ParticularsForm):
    field_order = ["warrants"]

    warrants = WarrantsField(spot_too=True, claimed_too=True, help_text=_("Those of which the same is true."))


@warrant_process.start(
    _("Supply missing particulars"),
    name="complete",
    done=_("Particulars supplied"),
    by=role(Phrase("a facility's staff"), *OPERATING_ROLES),
    form=CompletionForm,
    help=_(
        "It fills only what a warrant leaves blank, and its holder is told. A grade needs a change of data."
    ),
    remedy=put_right_by("correct-particulars"),
)
def complete(actor: Actor, *, warrants: Sequence[Warrant], **given: Any) -> Reply:
    if not (stated := {name: value for name, value in given.items() if value}):
        raise Refusal(Phrase("Give at least one value."))
    known = known_of(kept_by(actor, warrants), actor.day)
    faults = (unfit(stated, one.book, lists_pieces=bool(one.contents.count)) for one in known)
    refuse_if_any({problem.field: problem for some in faults for problem in some}.values())
    amendments = [(one.warrant, one.stated, values) for one in known if (values := _blanks(one, stated))]
    refuse_if_any(
        Problem(Phrase("These warrants already state it. If it is wrong, ask for a correction."), name)
        for name in stated
        if not any(name in values for _warrant, _stated, values in amendments)
    )
    amend(actor, amendments, None)
    return Reply(message=Phrase("Warrants completed: %(count)s.", count=len(amendments)))


def _blanks(known: Known, stated: Mapping[str, Any]) -> dict[str, Any]:
    present = known.stated.values() | {"packaging": known.packaging}
    return {name: value for name, value in stated.items() if not present[name]}


class AffixForm(ActionForm):
    warrants = SelectionField(
        Warrant,
        label=_("Warrants"),
        required=False,
        help_text=_(
            "Name none for all of yours that are unsealed. On those named, it replaces an earlier seal."
        ),
    )


@keeper_seals.action(
    _("Seal warrants"),
    done=_("Warrants sealed"),
    by=THE_KEEPERS_MANAGER,
    states=(KeeperSeal.State.IN_USE,),
    form=AffixForm,
    help=_("For warrants that were moved in, or issued without it. You adopt them as they stand."),
    remedy=DO_IT_AGAIN,
)
def affix(actor: Actor, seal: KeeperSeal, *, warrants: Sequence[Warrant] = ()) -> Reply:
    unsealed = Warrant.objects.filter(UNSEALED, facility__operator=seal.keeper_id)
    locked = kept_by(actor, warrants) if warrants else _standing(actor, unsealed)
    stated = particulars_of(locked)
    own = set(seal.keeper.facilities.values_list("pk", flat=True))
    # A gold warrant that came from another keeper's vault stays that keeper's word.
    amendments: list[Amendment] = [
        (warrant, row, {"seal_id": seal.pk})
        for warrant, row in zip(locked, stated, strict=True)
        if row.seal_id != seal.pk and row.facility_id in own
    ]
    if not amendments:
        raise Refusal(Phrase("There is no warrant of your own issue to put this seal on."), field="warrants")
    amend(actor, amendments, seal, Phrase("Sealed by the keeper"))
    return Reply(seal, Phrase("Warrants sealed: %(count)s.", count=len(amendments)))


@receiver(address_given)
def fill_in_the_address(actor: Actor, participant: Participant, **_signal: Any) -> None:
    lacking = Particulars.objects.filter(depositor=participant, depositor_address="")
    stored_earlier = Warrant.objects.filter(as_issued=None, issue__owner=participant)
    keys = Warrant.objects.filter(as_issued__in=lacking).values("pk").union(stored_earlier.values("pk"))
    warrants = _standing(actor, Warrant.objects.filter(pk__in=keys))
    amendments: list[Amendment] = [
        (warrant, stated, {"depositor_address": participant.address})
        for warrant, stated in zip(warrants, particulars_of(warrants), strict=True)
        if not stated.depositor_address
    ]
    amend(actor, amendments, None, Phrase("The depositor's address was added"))
