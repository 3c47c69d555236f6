"""The margin held from the seller's member while an invoice is missing."""

from datetime import date
from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from delivery.invoices.models import Invoice
from exchange.calendar.current import calendar
from exchange.ledger.models import ZERO, Account, Purse
from exchange.ledger.posting import Transfer, post
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from rulebook import invoices as rules
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.timeline import record


def margin_day(invoice: Invoice) -> Working[date] | None:
    terms = rules.margin_terms(invoice.book, calendar(), invoice.kind, invoice.runs_from)
    return terms.day if terms else None


def hold(actor: Actor, invoice: Invoice) -> None:
    """Take what the reserve has. The rest stays called for, and is tried again each night."""
    invoice.margin = invoice.margin or rules.margin_held(
        invoice.book, invoice.kind, invoice.price, invoice.quantity
    )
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


def give_back(actor: Actor, invoice: Invoice) -> None:
    _release(actor, invoice, invoice.margin_held)


def _release(actor: Actor, invoice: Invoice, amount: Decimal) -> None:
    sides = (invoice.member, Purse.HELD), (invoice.member, Purse.RESERVE)
    post(actor, [Transfer(*sides, amount, _("Invoice margin released"), invoice, invoice.margin)])
    invoice.margin_held -= amount


def follow_the_price(actor: Actor, invoice: Invoice) -> None:
    """An excess goes back now. More is called for, and taken as the day ends."""
    if invoice.margin:
        invoice.margin = rules.margin_held(invoice.book, invoice.kind, invoice.price, invoice.quantity)
        assert invoice.margin
        _release(actor, invoice, max(ZERO, invoice.margin_held - invoice.margin.value))
