"""A written agreement, filed with the exchange. It replaces the computed amounts, and may end the pickup."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, Charge
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.agreements.consent import EITHER_SIDE, effect_of, propose, require_no_proposal
from receipts.agreements.models import Agreement
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup, PickupWarrant
from receipts.pickups.settlement import (
    COMPENSATION,
    LAPSE_FEE,
    LATE_FEE,
    TERMINATION_REFUND,
    announce,
    close_items,
    open_items,
    settle,
)
from receipts.scheduling.models import UNAGREED
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, NoteField
from toolkit.forms.uploads import UploadField
from warehouses.guarantees.cover import cny

State, Ending = Pickup.State, Agreement.Ending
FROM_OWNER, FROM_FACTORY = (LATE_FEE, LAPSE_FEE), (COMPENSATION, TERMINATION_REFUND)
KINDS = (*FROM_OWNER, *FROM_FACTORY)
"""Each is also a field of the form and of the agreement."""


def _charges(pickup: Pickup) -> QuerySet[Charge]:
    sides = (pickup.owner_id, pickup.facility.operator_id)
    return Charge.objects.filter(**about(pickup), kind__in=KINDS, payer__in=sides, payee__in=sides)


def charged(pickup: Pickup) -> dict[str, Decimal]:
    totals = dict(_charges(pickup).values_list("kind").annotate(Sum("amount")).order_by())
    return {kind: totals.get(kind, ZERO) for kind in KINDS}


class FiledAgreementForm(ActionForm):
    terms = NoteField(label=_("Terms"))
    document = UploadField(label=_("Signed agreement"))
    late_fee = MoneyField(label=_("Late fee, from the owner (CNY)"), min_value=ZERO)
    lapse_fee = MoneyField(label=_("Lapse fee, from the owner (CNY)"), min_value=ZERO)
    compensation = MoneyField(label=_("Compensation, from the factory (CNY)"), min_value=ZERO)
    termination_refund = MoneyField(label=_("Refund, from the factory (CNY)"), min_value=ZERO)
    ending = forms.ChoiceField(
        label=_("Pickup and warrants"),
        choices=Ending,
        initial=Ending.NONE,
        help_text=_(
            "When the pickup ends, a warrant that is partly shipped or terminated is always cancelled."
        ),
    )

    def prepare(self) -> None:
        for kind, amount in charged(self.subject).items():
            self.fields[kind].initial = amount
        if self.subject.awaited_price:
            # Its amount is not known yet, and must not be waived by default.
            self.fields[TERMINATION_REFUND].initial = None


@pickups.action(
    _("File an agreement"),
    done=_("Agreement proposed"),
    by=EITHER_SIDE,
    states=(*Pickup.RUNNING, State.COMPLETED, State.TERMINATED, State.LAPSED, State.SETTLED),
    check=require_no_proposal,
    form=FiledAgreementForm,
    help=_(
        "Give the whole of each amount, including anything already paid. "
        "Once the other side consents, these replace the computed amounts, and no more fees or "
        "compensation accrue. A later termination is still refunded, unless a refund is agreed here."
    ),
    remedy=put_right_by("agreements/withdraw", "agreements/decline"),
)
def file_agreement(
    actor: Actor, pickup: Pickup, *, terms: str, document: Any, ending: str = Ending.NONE, **amounts: Decimal
) -> Agreement:
    agreed = agreed_terms(pickup, ending, amounts)
    return propose(actor, pickup, Agreement.Kind.SETTLEMENT, terms=terms, document=document, **agreed)


def agreed_terms(pickup: Pickup, ending: str, amounts: dict[str, Decimal]) -> dict[str, Any]:
    """An agreement's fields. An amount that is left out stays as charged."""
    _require_ending_fits(pickup, ending)
    return {**charged(pickup), **amounts, "ending": ending, "after_default": _has_defaulted(pickup)}


def _has_defaulted(pickup: Pickup) -> bool:
    return pickup.state == State.LAPSED or pickup.price_day is not None


def _require_ending_fits(pickup: Pickup, ending: str) -> None:
    holds_warrants = pickup.items.filter(closed_on=None).exists()
    if ending != Ending.NONE and not holds_warrants:
        raise Refusal(
            Phrase("The pickup holds no warrants any more. Agree on the amounts alone."), field="ending"
        )
    if ending == Ending.NONE and pickup.state in UNAGREED:
        raise Refusal(Phrase("No plan was agreed. Say what becomes of the warrants."), field="ending")
    if ending == Ending.NONE and holds_warrants and pickup.state == State.LAPSED:
        raise Refusal(
            Phrase("The pickup has lapsed. Say what becomes of its warrants."),
            field="ending",
            citation=pickup.book.cite(pickup.book.require_factory().lapse),
        )


@effect_of(Agreement.Kind.SETTLEMENT)
@effect_of(Agreement.Kind.EXPIRED)
def _file(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    if _has_defaulted(pickup) and not agreement.after_default:
        raise Refusal(
            Phrase(
                "The pickup has lapsed or been terminated since this was proposed. Decline it and file anew."
            )
        )
    _require_ending_fits(pickup, agreement.ending)
    take_effect(actor, agreement, pickup)
    text = Phrase("The two sides of %(pickup)s filed an agreement.", pickup=pickup)
    notify([the_exchange().pk], agreement, text)


def take_effect(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    _replace_amounts(actor, agreement, pickup)
    pickup.amounts_agreed, pickup.awaited_price = True, ""
    pickup.refund_agreed = agreement.after_default or bool(agreement.termination_refund)
    if pickup.termination_lodged_on and not pickup.price_day and pickup.state in Pickup.RUNNING:
        _tell_of_the_termination(actor, agreement, pickup)
    if agreement.ending != Ending.NONE:
        _end(actor, agreement, pickup)


def _tell_of_the_termination(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    if agreement.ending != Ending.NONE or pickup.refund_agreed:
        text = Phrase(
            "The termination lodged on %(day)s gives way to %(agreement)s, whose refund is %(amount)s CNY.",
            day=pickup.termination_lodged_on,
            agreement=agreement,
            amount=cny(agreement.termination_refund or ZERO),
        )
        announce(actor, pickup, text)


def _replace_amounts(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    """The same charges are restated, so that what was paid on them still counts."""
    before, article = charged(pickup), pickup.book.cite(pickup.book.require_factory().agreement)
    formula = Phrase("As agreed by both sides in %(agreement)s", agreement=agreement)
    if agreement.state == Agreement.State.IMPOSED:
        formula = Phrase("As imposed by the exchange in %(agreement)s", agreement=agreement)
        article = pickup.book.cite(pickup.book.require_factory().agreement, readings=("R25",))
    sides = (pickup.owner, pickup.facility.operator)
    parts = list(_charges(pickup).exclude(part="").order_by("pk"))
    debts = []
    for kind in KINDS:
        payer, payee = sides if kind in FROM_OWNER else sides[::-1]
        left = getattr(agreement, kind)
        inputs = ((Phrase("Charged before"), before[kind]), (Phrase("Agreed"), left))
        shares = {}
        for charge in parts:
            if charge.kind == kind:
                shares[charge.part] = min(charge.amount, left)
                left -= shares[charge.part]
        debts += [
            Owed(pickup, kind, payer, payee, Working(share, formula, inputs, article), part)
            for part, share in (shares | {"": left}).items()
        ]
    set_charges(actor, debts)


def cancelled_by(ending: str, items: Sequence[PickupWarrant]) -> list[PickupWarrant]:
    if ending == Ending.RETURN:
        return [item for item in items if item.remaining != item.warrant.quantity]
    return list(items) if ending == Ending.CANCEL else []


def _end(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    items = open_items(pickup)
    cancelled = cancelled_by(agreement.ending, items)
    kept = {item.pk for item in items} - {item.pk for item in cancelled}
    returned = [item for item in items if item.pk in kept]
    close_items(
        actor, pickup, cancelled, actor.day, Phrase("Cancelled under %(agreement)s", agreement=agreement)
    )
    pickup.items.filter(pk__in=kept).update(closed_on=actor.day)
    warrants = lock_warrants(actor, [item.warrant for item in returned])
    text = Phrase("Given back to the owner under %(agreement)s", agreement=agreement)
    journal.move(actor, warrants, text, pickup, **journal.UNCLAIMED)
    pickup.state = State.SETTLED
    settle(actor, pickup)
