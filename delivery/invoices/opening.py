"""A settlement opens an invoice for each seller, buyer and price, if a rulebook or a notice asks for one."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.desk.models import RateNotice
from delivery.desk.rates import Rates
from delivery.handover.models import Settlement
from delivery.handover.settling import clearer_of, settled
from delivery.invoices.models import Invoice
from delivery.invoices.noticed import InvoiceTerms
from delivery.invoices.services import invoices
from exchange.calendar.current import calendar
from exchange.participants.models import the_exchange
from rulebook import invoices as rules
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract, last_trading_day
from rulebook.schema.settlement import InvoiceRule
from toolkit.actors import Actor
from toolkit.db.records import Record, about


@receiver(settled)
def open_invoices(actor: Actor, subject: Record, settlements: Sequence[Settlement], **_signal: Any) -> None:
    first = settlements[0]
    if not first.through_exchange:
        return
    book = rulebook_for(first.product, first.day)
    terms = InvoiceTerms.in_force(first.product, first.kind, first.day)
    rule = rules.invoice_rule(terms.added_to(book) if terms else book, first.kind)
    if rule is None:
        return
    runs_from, exchange = first.day, the_exchange()
    if first.kind == Settlement.Kind.DELIVERY:
        runs_from = last_trading_day(Contract.parse(first.contract), calendar()).value
    margin = _margin_facts(rule, first, getattr(subject, "applied_on", runs_from))
    sales = defaultdict(list)
    for one in settlements:
        sales[one.seller, one.buyer, one.price].append(one)
    for (seller, buyer, price), some in sales.items():
        payer, payee = clearer_of(seller), exchange
        if (rule.late.paid_to if rule.late else rule.given_to) == "buyer":
            # A member cannot pay itself, so two clients of one member owe each other.
            payer, payee = (seller, buyer) if payer == clearer_of(buyer) else (payer, clearer_of(buyer))
        invoice = Invoice(
            **about(subject),
            **margin,
            product=first.product,
            kind=first.kind,
            contract=first.contract,
            terms=terms,
            opened_on=first.day,
            runs_from=runs_from,
            seller=seller,
            buyer=buyer,
            receiver=buyer if rule.given_to == "buyer" else exchange,
            exchange_invoices_buyer=rule.given_to == "exchange",
            member=clearer_of(seller),
            payer=payer,
            payee=payee,
            price=price,
            quantity=sum(one.quantity for one in some),
            payment=sum(one.payment for one in some),
        )
        invoices.open(actor, invoice, _("An invoice is owed"))


def _margin_facts(rule: InvoiceRule, sale: Settlement, traded_until: date) -> dict[str, Any]:
    """Rates are fixed now, so that a late day-end takes what a timely one would have."""
    if held := rule.trading_margin:
        rate = Rates(traded_until).margin(Contract.parse(sale.contract)).value
        day_before = calendar().add_trading_days(traded_until, -1)
        priced_on = day_before if held.kind == "on_previous_settlement" else None
        return {"margin_percent": rate * 100, "margin_priced_on": priced_on}
    higher = Rates(sale.day).highest(RateNotice.Kind.INVOICE_MARGIN, sale.product, sale.contract)
    return {"margin_percent": higher.figure if higher else None}
