"""The margin held from the seller's member while an invoice is missing."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from delivery.invoices.models import Invoice
from exchange.calendar.current import calendar
from exchange.ledger.models import ZERO, Account, Purse
from exchange.ledger.posting import Transfer, post
from exchange.market.prices import known_price
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from rulebook import invoices as rules
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.timeline import record


def margin_day(invoice: Invoice) -> Working[date] | None:
    """The day at whose end it is taken."""
    if terms := rules.margin_terms(invoice.book, calendar(), invoice.kind, invoice.runs_from):
        formula = Phrase(
            "%(day)s, with no invoice confirmed by %(time)s",
            day=terms.day.formula,
            time=f"{terms.hour}:00" if terms.hour else Phrase("the close"),
        )
        return invoice.naming_the_notice(replace(terms.day, formula=formula))
    if (rule := invoice.rule.trading_margin) and invoice.margin_percent:
        formula = Phrase("The seller's trading margin is held until the invoice is in")
        return Working(invoice.opened_on, formula, (), invoice.book.cite(rule))
    return None


def _called_for(actor: Actor, invoice: Invoice) -> Working[Decimal] | None:
    rule, percent = invoice.rule, invoice.margin_percent or ZERO
    if rule.margin:
        rate = max(percent, rule.margin.minimum_percent) / 100
        called = rules.margin_held(invoice.book, invoice.kind, invoice.price, invoice.quantity, rate)
        return called and invoice.naming_the_notice(called)
    if not (rule.trading_margin and percent):
        return None
    day = invoice.margin_priced_on
    settlement = known_price(actor, invoice.contract, day) if day else None
    citation = invoice.book.cite(rule.trading_margin)
    called = rules.margin_at(settlement or invoice.price, invoice.quantity, percent / 100, citation)
    if not day:
        return called
    source = Phrase("Settlement price on %(day)s", day=day)
    return replace(called, inputs=(*called.inputs, (source, settlement or Phrase("Not yet imported"))))


def hold(actor: Actor, invoice: Invoice) -> None:
    """Take what the reserve has. The rest stays called for, and is tried again each night."""
    invoice.margin = invoice.margin or _called_for(actor, invoice)
    if taken := min(invoice.margin_short, _available(actor, invoice)):
        sides = (invoice.member, Purse.RESERVE), (invoice.member, Purse.HELD)
        post(actor, [Transfer(*sides, taken, _("Invoice margin"), invoice, invoice.margin)])
        invoice.margin_held += taken
        text = Phrase("%(amount)s CNY is held as margin until the invoice is in.", amount=f"{taken:,.2f}")
        record(actor, invoice, text)
        notify([invoice.member_id, invoice.seller_id], invoice, text)
    if invoice.margin_short:
        text = Phrase(
            "The reserve of %(member)s is %(amount)s CNY short of the invoice margin.",
            member=invoice.member,
            amount=f"{invoice.margin_short:,.2f}",
        )
        notify([the_exchange().pk], invoice, text, once="margin short")


def _available(actor: Actor, invoice: Invoice) -> Decimal:
    """A late day-end must not take money that came in after the night that it is closing."""
    for account in lock(Account.objects.filter(participant=invoice.member, kind=Purse.RESERVE)):
        came, went = (
            entries.filter(day__gt=actor.day).aggregate(total=Sum("amount"))["total"] or ZERO
            for entries in (account.entries_in, account.entries_out)
        )
        return max(ZERO, min(account.balance, account.balance - came + went))
    return ZERO


def release_when_due(actor: Actor, invoice: Invoice) -> None:
    """For an invoice that is in. Some rulebooks keep the margin until a settlement still to come."""
    if (rule := invoice.rule.release) and invoice.given_on and margin_day(invoice):
        day = rules.release_day(invoice.book, calendar(), rule, invoice.given_on, invoice.given_at)
        at_once = rule.at_once and day.value == invoice.given_on
        if day.value >= actor.day and not at_once:
            invoice.release = day
            return
    give_back(actor, invoice)


def give_back(actor: Actor, invoice: Invoice) -> None:
    invoice.release = None
    _release(actor, invoice, invoice.margin_held)


def _release(actor: Actor, invoice: Invoice, amount: Decimal) -> None:
    sides = (invoice.member, Purse.HELD), (invoice.member, Purse.RESERVE)
    post(actor, [Transfer(*sides, amount, _("Invoice margin released"), invoice, invoice.margin)])
    invoice.margin_held -= amount


def restate(actor: Actor, invoice: Invoice) -> None:
    """After a new price or rate. An excess goes back now. More is called for, and taken as the day ends."""
    if invoice.margin:
        called = _called_for(actor, invoice)
        invoice.margin = called or invoice.margin
        _release(actor, invoice, max(ZERO, invoice.margin_held - (called.value if called else ZERO)))
        invoice.margin = called
