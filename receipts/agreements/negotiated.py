"""A pickup on the two sides' own terms, outside the rules. Their consent cancels the warrants."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import ANY_HOLDER
from receipts.agreements.consent import effect_of, holds_expired_warrants, propose, refer_proposal
from receipts.agreements.hearing import pending_hearing
from receipts.agreements.lots import review_lot
from receipts.agreements.models import Agreement, is_negotiated
from receipts.pickups.application import draft, lodge, pickups, run_out
from receipts.pickups.application_forms import PickupForm
from receipts.pickups.models import Pickup
from receipts.pickups.settlement import close_items, open_items
from receipts.scheduling.plans import PlanField, PlanRows
from receipts.warrants.claims import WarrantsField
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.forms.fields import NoteField
from toolkit.forms.uploads import UploadField
from warehouses.facilities.models import Facility


class NegotiatedPickupForm(PickupForm):
    warrants = WarrantsField(
        spot_too=True, kind=Facility.Kind.FACTORY, help_text=_("Of one product, at one factory.")
    )
    site = full_particulars = None  # type: ignore[assignment]
    plan = PlanField()
    terms = NoteField(label=_("Terms"))
    document = UploadField(label=_("Signed agreement"), required=False)

    def prepare(self) -> None:
        """Its own field offers the warrants, expired ones among them."""


@pickups.start(
    _("Propose a negotiated pickup"),
    name="negotiate",
    done=_("Negotiated pickup proposed"),
    by=ANY_HOLDER,
    form=NegotiatedPickupForm,
    help=_(
        "For expired warrants, or where the product's rulebook allows it. Once the factory consents, the "
        "warrants are cancelled, and the rules on notice, late fees and compensation no longer apply."
    ),
    remedy=put_right_by("agreements/withdraw", "agreements/decline"),
)
def propose_negotiated_pickup(
    actor: Actor,
    *,
    warrants: Sequence[Warrant],
    plan: PlanRows,
    terms: str,
    document: Any = None,
    **contact: Any,
) -> Pickup:
    warrants = lock_warrants(actor, warrants)
    pickup = draft(actor, warrants, None, **contact)
    rules = pickup.book.require_factory()
    if not rules.negotiated_pickup and any(warrant.state == State.LIVE for warrant in warrants):
        message = Phrase("The rulebook of %(product)s has no negotiated pickup.", product=pickup.product)
        raise Refusal(message, field="warrants", citation=pickup.book.cite(rules.notice))
    lodge(actor, pickup, warrants, plan, spot_too=True)
    review_lot(actor, pickup.owner_id, pickup.facility_id, pickup.product)
    propose(actor, pickup, Agreement.Kind.NEGOTIATED, plan=plan, terms=terms, document=document)
    return pickup


@effect_of(Agreement.Kind.NEGOTIATED)
def _cancel_warrants(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    book, rules = pickup.book, pickup.book.require_factory()
    rule = rules.negotiated_pickup
    article = book.cite(rule) if rule else book.cite(rules.validity, readings=("R25",))
    text = Phrase("Cancelled for a negotiated pickup (%(article)s)", article=article.phrase())
    close_items(actor, pickup, open_items(pickup), actor.day, text)
    pickup.state, pickup.amounts_agreed = Pickup.State.SETTLED, True


@pickups.waits
def _awaiting_consent(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == Pickup.State.APPLIED and is_negotiated(pickup):
        yield Wait(None, due=pickup.pickup_day, then=_end_or_refer)


def _end_or_refer(night: Actor, pickup: Pickup) -> None:
    """Live warrants can still be applied for. On expired ones, silence leaves the debt to the exchange."""
    if pending_hearing(pickup):
        return
    if holds_expired_warrants(pickup, night.day + DAY):
        refer_proposal(night, pickup, pickup.agreements.latest("pk"))
    else:
        run_out(night, pickup)
