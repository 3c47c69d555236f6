"""Casting alloy sold by EFP: one with its invoice in, one with it late, and one awaiting approval."""

from collections.abc import Sequence
from decimal import Decimal

from delivery.efp import services as efps
from delivery.efp.models import Efp
from delivery.invoices import services as invoices
from delivery.invoices.details import give_details
from delivery.invoices.models import Invoice
from exchange.calendar.current import calendar
from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from portal.demo.cast import Cast, party_of
from portal.demo.stories.script import Script
from portal.demo.trucks import take_in
from receipts.storage.billing import STORAGE
from receipts.storage.services import raise_interim_bill
from receipts.warrants.models import Warrant
from rulebook.contracts import nearest_contract
from toolkit import clock


def _apply(cast: Cast, warrants: Sequence[Warrant]) -> Efp:
    seller, today = party_of(cast.owner2), clock.today()
    raise_interim_bill(cast.owner2, holder=seller, facility=cast.depot, through=today, warrants=warrants)
    for charge in Charge.objects.filter(kind=STORAGE, payer=seller, state=Charge.State.UNPAID):
        record_payment(cast.exchange, charge, amount=charge.outstanding, reference="示例")
    contract = nearest_contract("AD", today + 45 * clock.DAY, calendar()).code
    efp = efps.apply(
        cast.owner2, warrants=warrants, contract=contract, buyer=party_of(cast.owner), price=Decimal(19_000)
    )
    efps.join(cast.owner, efp)
    return efp


def _sell(cast: Cast, warrants: Sequence[Warrant]) -> Invoice:
    efp = _apply(cast, warrants)
    efps.approve(cast.exchange, efp)
    efps.pay(cast.member, efp)
    invoice = Invoice.objects.get(subject_key=efp.number)
    give_details(cast.owner, invoice, name=invoice.buyer.name, taxpayer_number="0" * 18)
    return invoice


def alloy_is_sold_by_efp(cast: Cast) -> Script:
    yield 23
    alloy = take_in(cast, "AD", 3, cast.owner2)
    yield 22
    invoice = _sell(cast, alloy[:1])
    yield 19
    invoices.send(cast.owner2, invoice, reference="示例发票001号")
    invoices.confirm(cast.owner, invoice)
    _sell(cast, alloy[1:2])
    yield 0
    _apply(cast, alloy[2:])


STORIES = (alloy_is_sold_by_efp,)
