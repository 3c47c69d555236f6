"""Putting right a bill that was raised at a wrong tariff, or for too many days ahead."""

from dataclasses import replace
from decimal import Decimal

from django.db.models import Min
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, Charge
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, party
from exchange.participants.models import Participant
from receipts.storage.accrual import Unbilled
from receipts.storage.billing import Debts
from receipts.storage.models import Bill, Cover
from receipts.storage.scope import Scope
from receipts.storage.services import bills
from receipts.storage.worklist import relist
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.db.locking import lock, lock_one
from toolkit.db.records import about
from warehouses.facilities.models import Facility

ITS_PARTIES = party(Phrase("the holder or its member"), "holder") | THE_FACILITY | EXCHANGE


@bills.action(
    _("Work out the storage again"),
    done=_("Storage worked out again"),
    by=ITS_PARTIES,
    help=_(
        "After a tariff or a record is corrected, this lowers the bill now, so that the excess need not be "
        "paid first. An increase waits for the next monthly bill."
    ),
    remedy=DO_IT_AGAIN,
)
def reprice(actor: Actor, bill: Bill) -> None:
    lock_one(bill.facility)
    scope = Scope(Participant.objects.filter(pk=bill.holder_id), Facility.objects.filter(pk=bill.facility_id))
    first = bill.lines.aggregate(day=Min("first"))["day"] or bill.through
    owing = Unbilled(scope, first, bill.through, today=actor.day)
    lines = owing.lines.get((bill.holder_id, bill.facility_id), [])
    excess = -to_fen(sum((line.amount for line in lines), Decimal(0)))
    if excess <= 0:
        raise Refusal(Phrase("At today's tariffs and records, these days cost no less than was billed."))
    for line in lines:
        line.bill_id = bill.pk
    insert_rows(lines)
    _restate_charges(actor, bill)
    relist(Bill.objects.filter(pk=bill.pk))
    text = Phrase("The bill was lowered by %(amount)s CNY.", amount=f"{excess:,.2f}")
    notify({bill.holder_id, bill.facility.operator_id} - {actor.party_id}, bill, text)


def _restate_charges(actor: Actor, bill: Bill) -> None:
    """A debt that has turned into a credit is another charge, so the old one goes to nothing."""
    debts = list(Debts(actor.day).of(bill, list(bill.lines.order_by("pk"))))
    standing = {(owed.kind, owed.payer, owed.payee) for owed in debts}
    nothing = replace(debts[0].working, value=ZERO)
    for old in Charge.objects.filter(**about(bill)).select_related("payer", "payee"):
        if (old.kind, old.payer, old.payee) not in standing:
            debts.append(Owed(bill, old.kind, old.payer, old.payee, nothing))
    set_charges(actor, debts)


@correction(
    bills,
    _("Release the days billed ahead"),
    name="release-days-ahead",
    by=ITS_PARTIES,
    costs=lambda bill, inputs: bill.facility.operator,
    help=_(
        "For the holder's warrants that are under no claim. Whoever holds one on those days then pays for "
        "them, and what this bill charged too much is credited."
    ),
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "new"),
)
def release_days_ahead(actor: Actor, bill: Bill, asked: Correction) -> None:
    lock_one(bill.facility)
    free = lock(Warrant.objects.filter(holder=bill.holder_id, facility=bill.facility_id, claim=""))
    ahead = Cover.objects.filter(payer=bill.holder_id, warrant__in=free, last=bill.through)
    if bill.kind != Bill.Kind.INTERIM or not ahead.filter(last__gt=actor.day).update(last=actor.day):
        raise Refusal(Phrase("This bill holds no days ahead for warrants that are free."))
