"""A pickup on the two sides' own terms, outside the rules. Their consent cancels the warrants."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import ANY_HOLDER
from receipts.agreements.consent import effect_of, propose
from receipts.agreements.models import Agreement
from receipts.pickups.application import PickupForm, draft, lodge, pickups
from receipts.pickups.models import Pickup
from receipts.pickups.settlement import close_items, open_items
from receipts.scheduling.plans import PlanField, PlanRows
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import NoteField
from toolkit.forms.uploads import UploadField


class NegotiatedPickupForm(PickupForm):
    site = None  # type: ignore[assignment]
    plan = PlanField()
    terms = NoteField(label=_("Terms"))
    document = UploadField(label=_("Signed agreement"), required=False)


@pickups.start(
    _("Propose a negotiated pickup"),
    name="negotiate",
    done=_("Negotiated pickup proposed"),
    by=ANY_HOLDER,
    form=NegotiatedPickupForm,
    help=_(
        "Where the product's rulebook allows it. Once the factory consents, the warrants are cancelled, "
        "and the rules on notice, late fees and compensation no longer apply."
    ),
)
def propose_negotiated_pickup(
    actor: Actor,
    *,
    warrants: Sequence[Warrant],
    plan: PlanRows,
    terms: str,
    document: Any = None,
    **contact: str,
) -> Pickup:
    warrants = lock_warrants(actor, warrants)
    pickup = draft(actor, warrants, None, **contact)
    rules = pickup.book.require_factory()
    if not rules.negotiated_pickup:
        message = Phrase("The rulebook of %(product)s has no negotiated pickup.", product=pickup.product)
        raise Refusal(message, field="warrants", citation=pickup.book.cite(rules.notice))
    lodge(actor, pickup, warrants, plan)
    propose(actor, pickup, Agreement.Kind.NEGOTIATED, plan=plan, terms=terms, document=document)
    return pickup


@effect_of(Agreement.Kind.NEGOTIATED)
def _cancel_warrants(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    article = pickup.book.cite(pickup.book.require_factory().negotiated_pickup)
    text = Phrase("Cancelled for a negotiated pickup (%(article)s)", article=article.phrase())
    close_items(actor, pickup, open_items(pickup), actor.day, text)
    pickup.state, pickup.amounts_agreed = Pickup.State.SETTLED, True
