"""Turning storage lines into bills, charges and notices."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache

from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import charge_kind
from exchange.notices.services import notice, send
from exchange.participants.models import Participant, the_exchange
from receipts.storage.accrual import LOOSE
from receipts.storage.models import Bill, StorageLine
from receipts.storage.scope import Account
from receipts.storage.unpriced import Gap, warning_of
from rulebook.catalog import rulebook_for
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from rulebook.working import Citation, Working
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.db.numbering import assign_numbers
from toolkit.wording import as_phrase
from warehouses.facilities.models import Facility
from warehouses.tariffs.fees import CHARGED_AS, collected_by_exchange
from warehouses.tariffs.models import FeeKind

STORAGE = CHARGED_AS[FeeKind.STORAGE]
REFUND = charge_kind("storage_refund", _("Storage refunded"))
PASSED_ON = charge_kind("storage_passed_on", _("Storage collected for the vault"))
BATCH = 5000


def raise_bills(
    actor: Actor,
    lines: Mapping[Account, Sequence[StorageLine]],
    gaps: Mapping[Account, Sequence[Gap]],
    kind: str,
    *,
    through: date,
    due_on: date,
) -> list[Bill]:
    """One bill an account. The caller holds the locks on the facilities."""
    accounts = sorted(lines)
    facilities = Facility.objects.select_related("operator").in_bulk({facility for _h, facility in accounts})
    terms = {"kind": kind, "through": through, "raised_on": actor.day, "due_on": due_on}
    debts = Debts(actor.day)
    raised = []
    for start in range(0, len(accounts), BATCH):
        batch = accounts[start : start + BATCH]
        holders = Participant.objects.in_bulk({holder for holder, _facility in batch})
        bills = [
            Bill(holder=holders[holder], facility=facilities[facility], **terms) for holder, facility in batch
        ]
        for bill, account in zip(bills, batch, strict=True):
            bill.warning = warning_of(gaps.get(account, ()), actor.day.replace(day=1))
        assign_numbers(bills)
        insert_rows(bills)
        for bill, account in zip(bills, batch, strict=True):
            for line in lines[account]:
                line.bill_id = bill.pk
        insert_rows(line for account in batch for line in lines[account])
        set_charges(
            actor,
            (owed for bill in bills for owed in debts.of(bill, lines[bill.holder_id, bill.facility_id])),
        )
        send(
            notice(bill.holder_id, bill, _announcement(bill, lines[account]))
            for bill, account in zip(bills, batch, strict=True)
        )
        raised += bills
    return raised


def _announcement(bill: Bill, lines: Sequence[StorageLine]) -> Phrase:
    if (total := to_fen(sum((line.amount for line in lines), Decimal(0)))) < 0:
        return Phrase(
            "You are credited %(amount)s CNY of storage at %(facility)s.",
            amount=f"{-total:,.2f}",
            facility=bill.facility,
        )
    return Phrase(
        "Your bill for %(facility)s through %(day)s is due by %(due)s.",
        facility=bill.facility,
        day=bill.through,
        due=bill.due_on,
    )


class Debts:
    def __init__(self, day: date) -> None:
        self.day, self.exchange = day, the_exchange()
        self.terms = cache(self._terms)

    def _terms(self, product: str, loose: bool) -> tuple[bool, Citation]:
        if loose:
            return False, rulebook_for(product, self.day).cite(readings=("R15",))
        rule = collected_by_exchange(FeeKind.STORAGE, product, self.day)
        return rule is not None, rulebook_for(product, self.day).cite(rule, readings=("R15", "R19"))

    def of(self, bill: Bill, lines: Sequence[StorageLine]) -> Iterator[Owed]:
        """One charge for each who collects. What the exchange collects, it owes to the vault."""
        by_collector = defaultdict(list)
        for line in lines:
            by_collector[self.terms(line.product, line.basis == LOOSE)[0]].append(line)
        for through_exchange, own in by_collector.items():
            total = to_fen(sum((line.amount for line in own), Decimal(0)))
            working = self._working(abs(total), own)
            way = 1 if total >= 0 else -1
            collector = self.exchange if through_exchange else bill.facility.operator
            payer, payee = (bill.holder, collector)[::way]
            kind = STORAGE if total >= 0 else REFUND
            yield Owed(bill, kind, payer, payee, working, due_on=bill.due_on, bill_number=bill.number)
            if through_exchange:
                payer, payee = (self.exchange, bill.facility.operator)[::way]
                yield Owed(bill, PASSED_ON, payer, payee, working)

    def _working(self, amount: Decimal, lines: Sequence[StorageLine]) -> Working[Decimal]:
        inputs = tuple(
            (
                Phrase(
                    "%(product)s, %(first)s to %(last)s",
                    product=_goods(line),
                    first=line.first,
                    last=line.last,
                ),
                f"{line.quantity:f} × {line.days} × {line.rate:f}",
            )
            for line in lines
        )
        formula = Phrase("the sum of quantity × days × tariff")
        cited = min(lines, key=lambda line: line.basis == LOOSE)
        return Working(amount, formula, inputs, self.terms(cited.product, cited.basis == LOOSE)[1])


def _goods(line: StorageLine) -> Phrase | str:
    if not line.basis:
        return str(line.product)
    basis = as_phrase(StorageLine.Basis(line.basis).label)
    return Phrase("%(product)s (%(basis)s)", product=line.product, basis=basis)
