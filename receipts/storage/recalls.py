"""Storage that was billed on recalled warrants is credited at once, and set off against what is unpaid."""

from typing import Any

from django.db.models import Min
from django.dispatch import receiver

from exchange.ledger.charges import enter_payment
from exchange.ledger.models import Charge
from exchange.participants.models import Participant
from receipts.issues.models import Issue
from receipts.issues.recalling import recalled
from receipts.storage.accrual import Unbilled
from receipts.storage.billing import raise_bills
from receipts.storage.models import Bill
from receipts.storage.scope import Scope
from receipts.storage.services import DAYS_AHEAD
from receipts.storage.worklist import relist
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.locking import lock, lock_one
from warehouses.facilities.models import Facility


@receiver(recalled)
def credit_storage(actor: Actor, issue: Issue, **_signal: Any) -> None:
    bills, today = Bill.objects.filter(holder=issue.owner, facility=issue.facility), actor.day
    first = issue.warrants.aggregate(day=Min("issued_on"))["day"]
    if not bills.filter(through__gte=first).exists():
        return
    lock_one(issue.facility)
    account = (issue.owner_id, issue.facility_id)
    scope = Scope(Participant.objects.filter(pk=account[0]), Facility.objects.filter(pk=account[1]))
    owing = Unbilled(scope, first, today + DAYS_AHEAD * DAY, today=today).lines.get(account, [])
    if credits := [line for line in owing if line.quantity < 0 and line.product == issue.product]:
        [bill] = raise_bills(actor, {account: credits}, {}, Bill.Kind.INTERIM, through=today, due_on=today)
        unpaid = Charge.objects.filter(subject_key__in=bills.values("number"), state=Charge.State.UNPAID)
        _set_off(actor, bill, lock(unpaid))
        relist(bills)


def _set_off(actor: Actor, bill: Bill, unpaid: list[Charge]) -> None:
    memo = Phrase("Set off under bill %(bill)s", bill=bill)
    for credit in (charge for charge in unpaid if charge.subject_key == bill.number):
        for debt in reversed(unpaid):
            is_opposite = (debt.payer_id, debt.payee_id) == (credit.payee_id, credit.payer_id)
            if is_opposite and (amount := min(debt.outstanding, credit.outstanding)):
                enter_payment(actor, debt, amount, memo)
                enter_payment(actor, credit, amount, memo)
