"""A buyer's word that it has paid, and the seller's denial: the same in a transfer and in a direct EFP."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Min
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.overdue import is_overdue
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.transfers.models import SaleOfWarrants
from receipts.warrants import claims, endings
from receipts.warrants.expiry import WARNING_DAYS
from receipts.warrants.models import State
from receipts.warrants.standstill import Regardless
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actions.waits import LAST_RESORT, Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.forms.selection import name_some


def require_unsaid(actor: Actor, sale: SaleOfWarrants) -> None:
    if sale.paid_on:
        raise Refusal(Phrase("The buyer has already said that it paid."))


def require_said(actor: Actor, sale: SaleOfWarrants) -> None:
    if not sale.paid_on:
        raise Refusal(Phrase("The buyer has not said that it paid."))


def require_undenied(actor: Actor, sale: SaleOfWarrants) -> None:
    require_said(actor, sale)
    if sale.denied_on:
        raise Refusal(Phrase("The seller has already denied the payment."))


def require_seller_heard(actor: Actor, sale: SaleOfWarrants) -> None:
    require_said(actor, sale)
    if not (sale.denied_on or is_overdue(actor, sale, sale.owner)):
        raise Refusal(Phrase("The seller still has time to release, or to deny being paid."))


def give(actor: Actor, sale: SaleOfWarrants, paid_on: date) -> None:
    sale.paid_on = paid_on
    endings.tell(actor, sale, _("The buyer says that it has paid"))
    expiry = _first_expiry(sale)
    if expiry and actor.day <= expiry <= actor.day + max(WARNING_DAYS) * DAY:
        warning = Phrase(
            "A warrant in this sale is valid only through %(day)s. Released later, it passes as spot goods.",
            day=expiry,
        )
        notify([sale.owner_id, sale.buyer_id, the_exchange().pk], sale, warning)


def take_back(actor: Actor, sale: SaleOfWarrants) -> None:
    sale.paid_on = None
    endings.tell(actor, sale, _("The buyer has not paid after all"))


def deny(actor: Actor, sale: SaleOfWarrants, reason: str) -> None:
    sale.denied_on = actor.day
    text = Phrase("The seller denies that it was paid: %(reason)s", reason=reason)
    endings.tell(actor, sale, text, the_exchange().pk)


def awaiting_release(sale: SaleOfWarrants, release: Action[..., Any]) -> Iterator[Wait]:
    """Of a sale that is said to be paid, and lacks nothing but the release."""
    if not sale.denied_on:
        label = _("Release the warrants, or deny being paid")
        yield Wait(label, sale.owner_id, TO_ANSWER, release, otherwise=("order-release", "reject"))
        label = _("Decide on a sale that is said to be paid, unless the seller releases")
        yield Wait(label, None, TO_DECIDE, otherwise=LAST_RESORT)


def awaiting_a_decision(sale: SaleOfWarrants) -> Iterator[Wait]:
    if sale.paid_on and sale.denied_on:
        day, expiry = calendar().add_working_days(sale.denied_on, TO_DECIDE.working_days), _first_expiry(sale)
        due = min(day, expiry) if expiry and expiry >= sale.denied_on else day
        yield Wait(_("Decide whether the buyer has paid"), None, due, otherwise=LAST_RESORT)


def awaiting_expiry(sale: SaleOfWarrants) -> Iterator[Wait]:
    """A lapse would leave a silent seller with both the money and the goods, so a paid sale stands."""
    if not sale.paid_on:
        yield from endings.lapse_on_expiry(sale)
    elif expiry := _first_expiry(sale, state=State.LIVE):
        yield Regardless(None, due=expiry, then=_tell_of_expiry)


def _first_expiry(sale: SaleOfWarrants, **where: str) -> date | None:
    day: date | None = sale.held.filter(**where).aggregate(day=Min("valid_through"))["day"]
    return day


def _tell_of_expiry(night: Actor, sale: SaleOfWarrants) -> None:
    if ending := [one for one in claims.lock_held(night, sale) if one.valid_through == night.day]:
        text = Phrase(
            "Expired: %(warrants)s. The buyer says that it has paid, so the sale stands on the spot goods.",
            warrants=name_some(ending),
        )
        endings.tell(night, sale, text, the_exchange().pk)
