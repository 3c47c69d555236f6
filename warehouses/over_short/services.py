"""Posting over-short and loss at the rulebook's price, whenever that price comes or is corrected."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.dispatch import Signal, receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.calendar.services import calendar_changed
from exchange.deadlines.periods import TO_ANSWER
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.demands import follow_demands
from exchange.ledger.last_days import last_day_to_pay, last_raised_on
from exchange.ledger.models import ZERO, Charge, charge_kind
from exchange.market.prices import import_prices, known_price, prices_changed
from exchange.notices.services import notify
from exchange.participants.models import Participant, the_exchange
from rulebook import over_short as rules
from rulebook.catalog import rulebook_for
from rulebook.contracts import nearest_contract
from rulebook.errors import refuse_if_any
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.schema.base import ORIGINS, Rule
from rulebook.schema.periods import Deadline, Period
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Process, Wait
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.locking import lock
from toolkit.db.records import Record, about
from toolkit.timeline import record
from warehouses.facilities.models import Facility
from warehouses.over_short.models import OverShort
from warehouses.tariffs.models import Premium
from warehouses.tariffs.rates import premium_for
from warehouses.tariffs.services import figure_changed

State = OverShort.State
over_shorts = Process(OverShort, ends=(State.CHARGED, State.CANCELLED))
repriced = Signal()
"""Sent with `actor` and the saved `settlement`, after a price has changed its payment."""
OVER_SHORT = charge_kind("over_short", _("Over-short payment"))
LOSS = charge_kind("loss", _("Loss compensation"))


def settle_over_short(
    actor: Actor,
    subject: Record,
    *,
    product: str,
    owner: Participant,
    facility: Facility,
    direction: str,
    warrant_quantity: Decimal,
    measured: Decimal,
    ended_on: date,
    report_on: date | None = None,
    price_day: date | None = None,
    brand: str = "",
    grade: str = "",
    part: str = "",
) -> OverShort | None:
    """For an action on the locked subject, which has checked the over-short limit. None if nothing is owed.

    `direction` is "in" or "out". The price is that of `price_day`: by default the trading day before
    `ended_on`. Calling again for the same subject and `part` corrects the figures.
    """
    book, cause = rulebook_for(product, ended_on), {**about(subject), "part": part}
    found = OverShort.objects.filter(**cause).first()
    if found is None and measured == warrant_quantity and book.liquid is None:
        return None
    refuse_if_any(rules.over_short_problems(book, warrant_quantity, measured, _laxest_origin(book)))
    price_day = price_day or calendar().trading_day_on_or_before(ended_on - DAY)
    facts = {
        "direction": OverShort.Direction(direction),
        "warrant_quantity": warrant_quantity,
        "measured": measured,
        "ended_on": ended_on,
        "report_on": report_on,
        "price_day": price_day,
        "contract": nearest_contract(product, price_day, calendar()).code,
    }
    if book.over_short_settlement.adds_premium:
        brand, grade = brand or getattr(subject, "brand", ""), grade or getattr(subject, "grade", "")
        premium = premium_for(product, facility, ended_on, brand=brand, grade=grade)
        facts |= {"premium": premium, "brand": brand, "grade": grade}
    if found is None:
        found = OverShort.objects.create(**cause, **facts, product=product, owner=owner, facility=facility)
        record(actor, found, _("Over-short to be settled"))
    with over_shorts.changing(actor, found) as settlement:
        for name, value in facts.items():
            setattr(settlement, name, value)
        _charge(actor, settlement)
    return settlement


def cancel_over_short(actor: Actor, subject: Record) -> None:
    """The movement did not happen, so its charges are taken back. Settling it again revives it."""
    nothing = Working(ZERO, Phrase("The movement did not happen"))
    for found in OverShort.objects.filter(**about(subject)).exclude(state=State.CANCELLED).order_by("pk"):
        with over_shorts.changing(actor, found) as settlement:
            raised = Charge.objects.filter(**about(settlement)).order_by("pk")
            set_charges(actor, [Owed(settlement, one.kind, one.payer, one.payee, nothing) for one in raised])
            settlement.state, settlement.payment, settlement.loss = State.CANCELLED, None, None
            record(actor, settlement, nothing.formula)


def _charge(actor: Actor, settlement: OverShort) -> None:
    settlement.due = _due(settlement)
    settlement.price = known_price(actor, settlement.contract, settlement.price_day)
    if settlement.price is None:
        settlement.state = State.UNPRICED
        return
    outcome = rules.settle_over_short(
        settlement.book,
        direction=settlement.direction,
        warrant_quantity=settlement.warrant_quantity,
        measured=settlement.measured,
        price=settlement.price,
        premium=settlement.premium,
        origin=_laxest_origin(settlement.book),
    )
    payment, loss = outcome.to_owner, outcome.loss_fee if outcome.loss_fee.value else None
    settlement.state, settlement.payment, settlement.loss = State.CHARGED, payment, loss
    with_exchange = settlement.book.over_short_settlement.settled_with == "exchange"
    owner, keeper = settlement.owner, the_exchange() if with_exchange else settlement.facility.operator
    due_on = settlement.due.value if settlement.due else None
    last_days = {OVER_SHORT: due_on, LOSS: _loss_due_on(settlement)}
    # Both ways are always stated, so that a correction from over to short reverses the first charge.
    debts = [
        Owed(settlement, OVER_SHORT, keeper, owner, _share(payment, payment.value), due_on=due_on),
        Owed(settlement, OVER_SHORT, owner, keeper, _share(payment, -payment.value), due_on=due_on),
    ]
    if loss:
        debts.append(Owed(settlement, LOSS, owner, keeper, loss, due_on=last_days[LOSS]))
    if set_charges(actor, debts):
        text = Phrase(
            "Charged at %(price)s CNY, the settlement price of %(contract)s on %(day)s.",
            price=settlement.price,
            contract=settlement.contract,
            day=settlement.price_day,
        )
        if settlement.premium:
            text = Phrase(
                "%(charged)s The premium is %(premium)s CNY.", charged=text, premium=settlement.premium
            )
        record(actor, settlement, text)
        notify([owner.pk, keeper.pk], settlement, text)
    for charge in lock(Charge.objects.filter(**about(settlement))):
        by_rule = last_days.get(charge.kind, due_on)
        last_day = by_rule and last_day_to_pay(by_rule, last_raised_on(charge))
        if last_day != charge.due_on:
            charge.due_on = last_day
            charge.save(update_fields=["due_on"])
            follow_demands(actor, [charge])


def _laxest_origin(book: Rulebook) -> str:
    """One movement may mix origins. Each warrant's own limit is for the caller to check."""
    return max(ORIGINS, key=lambda origin: book.over_short_limit(book.warrant.quantity, origin))


def _due(settlement: OverShort) -> Working[date] | None:
    rule = settlement.book.over_short_settlement
    return _end_of(settlement, rule, rule.period) if rule.period else None


def _loss_due_on(settlement: OverShort) -> date | None:
    loss = settlement.book.liquid.loss if settlement.book.liquid else None
    due = _end_of(settlement, loss, loss.period) if loss and loss.period else settlement.due
    return due.value if due else None


def _end_of(settlement: OverShort, rule: Rule, period: Period) -> Working[date]:
    book = settlement.book
    start, label = settlement.ended_on, Phrase("Day the movement ended")
    if book.over_short_settlement.runs_from == "report" and settlement.report_on:
        start, label = settlement.report_on, Phrase("Day of the report")
    term = Deadline(articles=rule.articles, readings=rule.readings, period=period)
    return deadline(book, calendar(), term, start, label=label, field="ended_on")


def _share(payment: Working[Decimal], amount: Decimal) -> Working[Decimal]:
    formula = Phrase("%(formula)s; a negative amount is paid the other way", formula=payment.formula)
    return Working(amount if amount > 0 else Decimal("0.00"), formula, payment.inputs, payment.citation)


def _charge_again(actor: Actor, premiums: dict[int, Decimal] | None = None, **where: Any) -> None:
    for found in OverShort.objects.filter(**where).exclude(state=State.CANCELLED).order_by("pk"):
        with over_shorts.changing(actor, found) as settlement:
            if premiums:
                settlement.premium = premiums[settlement.pk]
            _charge(actor, settlement)
        if settlement.payment and (found.payment is None or found.payment.value != settlement.payment.value):
            repriced.send(OverShort, actor=actor, settlement=settlement)


@receiver(prices_changed)
def reprice_over_short(actor: Actor, days: set[date], **_signal: Any) -> None:
    _charge_again(actor, price_day__in=days)


@receiver(figure_changed, sender=Premium)
def follow_premiums(actor: Actor, figure: Premium, **_signal: Any) -> None:
    reached = OverShort.objects.filter(product=figure.product, ended_on__gte=figure.effective_from)
    changed = {}
    for one in reached.select_related("facility"):
        if one.book.over_short_settlement.adds_premium:
            premium = premium_for(one.product, one.facility, one.ended_on, brand=one.brand, grade=one.grade)
            if premium != one.premium:
                changed[one.pk] = premium
    _charge_again(actor, changed, pk__in=changed)


@receiver(calendar_changed)
def rework_due_days(actor: Actor, **_signal: Any) -> None:
    running = Charge.objects.filter(
        kind__in=(OVER_SHORT, LOSS), state=Charge.State.UNPAID, due_on__isnull=False
    )
    _charge_again(actor, number__in=running.values("subject_key"))


@over_shorts.waits
def _awaiting_the_price(settlement: OverShort) -> Iterator[Wait]:
    if settlement.state == State.UNPRICED:
        label = Phrase(
            "Import the settlement price of %(contract)s on %(day)s: an over-short payment waits for it",
            contract=settlement.contract,
            day=settlement.price_day,
        )
        yield Wait(label, None, settlement.due or TO_ANSWER, import_prices, otherwise=LAST_RESORT)
