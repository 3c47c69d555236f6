from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import PaymentForm
from exchange.ledger.models import Charge
from exchange.participants.access import HOLDING_ROLES, is_exchange
from exchange.participants.forms import CounterpartyField
from receipts.storage.models import Bill
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, RecordField
from toolkit.forms.selection import SelectionField
from warehouses.facilities.models import Facility


def collectable(actor: Actor, bill: Bill) -> QuerySet[Charge]:
    """The holder's unpaid charges whose payment this actor may record."""
    unpaid = bill.charges.filter(state=Charge.State.UNPAID, payer=bill.holder_id)
    return unpaid if is_exchange(actor) else unpaid.filter(payee=actor.party_id or 0)


class InterimForm(ActionForm):
    holder = CounterpartyField(*HOLDING_ROLES, label=_("Holder"), help_text=_("Its participant code."))
    facility = RecordField(Facility, label=_("Facility"))
    through = DayField(label=_("Through"))
    warrants = SelectionField(
        Warrant,
        label=_("Warrants"),
        required=False,
        help_text=_("Those to bill for the days ahead. Name none for all."),
    )

    def prepare(self) -> None:
        self.fields["through"].initial = self.actor.day
        if self.actor.user and self.actor.role in HOLDING_ROLES:
            self.fields["holder"].initial = self.actor.user.participant.code


class BillPaymentForm(PaymentForm):
    def prepare(self) -> None:
        charges = collectable(self.actor, self.subject)
        self.fields["amount"].initial = sum((charge.outstanding for charge in charges), Decimal(0))
