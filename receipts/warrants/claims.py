"""Taking and releasing a case's claim on warrants, in a fixed number of queries."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, cast

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import acts_for, bar_to_member, is_exchange
from exchange.participants.models import Participant
from receipts.warrants import journal
from receipts.warrants.cases import WarrantCase
from receipts.warrants.expiry import lock_claimed, lock_warrants
from receipts.warrants.models import State, Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor, NotAllowed
from toolkit.forms.base import ActionForm
from toolkit.forms.selection import SelectionField, name_some
from toolkit.wording import Text

C = TypeVar("C", bound=WarrantCase)


class WarrantsField(SelectionField):
    """Offers the free warrants that the actor holds or, for the exchange and a warehouse, sees."""

    def __init__(
        self, *, spot_too: bool = False, claimed_too: bool = False, kind: str = "", **options: Any
    ) -> None:
        options.setdefault("label", _("Warrants"))
        options.setdefault("help_text", _("Of one holder and one product, at one facility."))
        super().__init__(Warrant, **options)
        self.where: dict[str, Any] = {"state__in": [State.LIVE, State.SPOT] if spot_too else [State.LIVE]}
        if not claimed_too:
            self.where["claim"] = ""
        if kind:
            self.where["facility__kind"] = kind

    def limit_to(self, actor: Actor) -> None:
        super().limit_to(actor)
        visible = cast("QuerySet[Warrant]", self.visible)
        self.offer(visible.filter(**self.where).select_related("facility").order_by("pk"))


class SomeHeldForm(ActionForm):
    """For an action on all of a case's warrants, or on some."""

    warrants = SelectionField(Warrant, label=_("Warrants"), required=False, help_text=_("Name none for all."))

    def prepare(self) -> None:
        self.choices_of("warrants").offer(self.subject.held.select_related("facility").order_by("pk"))


def draft(
    actor: Actor, model: type[C], named: Iterable[Warrant], *, as_holder: bool = True, **fields: Any
) -> tuple[C, list[Warrant]]:
    """Lock the warrants, and make an unsaved case over them. Check its own rules, then call `take`.

    The actor must act for their holder or, without `as_holder`, be their facility or the exchange.
    """
    warrants = lock_warrants(actor, named)
    if len({(warrant.holder_id, warrant.facility_id, warrant.product) for warrant in warrants}) != 1:
        message = Phrase("Name warrants of one holder and one product, at one facility.")
        raise Refusal(message, field="warrants")
    first = warrants[0]
    case = model(
        **fields,
        owner=first.holder,
        facility=first.facility,
        product=first.product,
        count=len(warrants),
        quantity=sum(warrant.quantity for warrant in warrants),
    )
    if as_holder and not acts_for(actor, first.holder, case):
        bar = bar_to_member(first.holder, case) if actor.party_id == first.holder.member_id else None
        message = bar or Phrase("Only the holder of the warrants, or its member, can do this.")
        raise NotAllowed(message, field="warrants")
    if not (as_holder or is_exchange(actor) or first.facility.operator_id == actor.party_id):
        raise NotAllowed(Phrase("These warrants are at another facility."), field="warrants")
    return case, warrants


def take(
    actor: Actor,
    case: WarrantCase,
    warrants: Sequence[Warrant],
    text: Text,
    *,
    claimant: Participant | None = None,
    problems: Iterable[Problem] = (),
) -> None:
    """Save a drafted case and claim its warrants, or refuse with all their obstacles and its `problems`."""
    refuse_if_any([*journal.obstacles(warrants, spot_too=case.spot_too), *problems])
    case.save()
    journal.move(
        actor, warrants, text, case, **journal.claimed(case.claim, case, claimant.pk if claimant else None)
    )


def lock_held(actor: Actor, case: WarrantCase, some: Sequence[Warrant] = ()) -> list[Warrant]:
    """The warrants under the case's claim, locked: all of them, or those named."""
    if not some:
        return lock_claimed(actor, case)
    warrants = lock_warrants(actor, some)
    if others := [warrant for warrant in warrants if warrant.claim_key != case.number]:
        message = Phrase("%(warrants)s: not held under %(case)s.", warrants=name_some(others), case=case)
        raise Refusal(message, field="warrants")
    return warrants


def release(
    actor: Actor, case: WarrantCase, text: Text, some: Sequence[Warrant] = (), **changes: Any
) -> list[Warrant]:
    """End the claim on all the case's warrants or on some, with any `changes` in the same journal line."""
    warrants = lock_held(actor, case, some)
    journal.move(actor, warrants, text, case, **journal.UNCLAIMED | changes)
    return warrants
