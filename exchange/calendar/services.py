from datetime import date
from uuid import uuid4

import holidays
from django.conf import settings
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.calendar.models import CalendarYear, Closure
from exchange.installation import installation, update_installation
from exchange.market.models import Price
from exchange.participants.access import EXCHANGE
from rulebook.calendar import Calendar
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly
from toolkit.actions.process import Process
from toolkit.actions.remedies import final
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, ReasonForm

YEARS_AHEAD = 2
closures = Process(Closure)
years = Process(CalendarYear, ends=(CalendarYear.State.CONFIRMED,), rests=(CalendarYear.State.PROVISIONAL,))
calendar_changed = Signal()
"""Sent with `actor`, inside the transaction. Whatever stores a calendar date works it out again."""
calendar_edited = Signal()
"""Sent first when staff make the change, with `actor` and the calendar `before`. A receiver may refuse."""


def announce_calendar_change(actor: Actor, before: Calendar | None = None) -> None:
    update_installation(calendar_revision=uuid4(), calendar_settings=_settings_in_force())
    if before:
        calendar_edited.send(None, actor=actor, before=before)
    calendar_changed.send(None, actor=actor)


class ClosureForm(ActionForm):
    day = DayField(label=_("Day"))
    reason = NoteField(label=_("Reason"))


@closures.start(
    _("Add a closure"),
    done=_("Closure added"),
    by=EXCHANGE,
    form=ClosureForm,
    help=_(
        "Open deadlines are worked out again at once. A day gone by cannot be closed. "
        "Check the day: a closure of today can be lifted only today, and a closed day takes no prices."
    ),
    remedy=final(
        Phrase(
            "It can be lifted until its day ends. Then it stands, "
            "since lifting it would move last days that parties have relied on into the past."
        )
    ),
)
def add_closure(actor: Actor, *, day: date, reason: str) -> Closure:
    before = calendar()
    if not before.is_trading_day(day):
        raise Refusal(Phrase("The exchange is already shut on %(day)s.", day=day), field="day")
    if day < actor.day or Price.objects.filter(day=day).exists():
        message = Phrase("%(day)s has already counted as a trading day, so it cannot be closed.", day=day)
        raise Refusal(message, field="day")
    closure, _created = Closure.objects.update_or_create(
        day=day, defaults={"reason": reason, "in_force": True}
    )
    announce_calendar_change(actor, before)
    return closure


def _in_force(actor: Actor, closure: Closure) -> None:
    if not closure.in_force:
        raise Refusal(Phrase("It is already lifted."))
    if closure.day < actor.day:
        raise Refusal(Phrase("%(day)s has already counted as closed, so it stays closed.", day=closure.day))


@closures.action(
    _("Lift"),
    done=_("Closure lifted"),
    by=EXCHANGE,
    form=ReasonForm,
    check=_in_force,
    danger=True,
    remedy=final(Phrase("The day can be closed again until it ends, or has prices or a settlement.")),
)
def lift(actor: Actor, closure: Closure, *, reason: str) -> None:
    before = calendar()
    Closure.objects.filter(pk=closure.pk).update(in_force=False)
    closure.in_force = False
    announce_calendar_change(actor, before)


@years.action(
    _("Confirm the year"),
    name="confirm",
    done=_("Year confirmed"),
    by=EXCHANGE,
    states=(CalendarYear.State.PROVISIONAL,),
    help=_(
        "First compare the closed weekdays with the exchange's notice, "
        "and add a closure for any that is missing."
    ),
    remedy=final(Phrase("It moves no date. Closures can still be added and lifted.")),
)
def confirm_year(actor: Actor, year: CalendarYear) -> None:
    CalendarYear.objects.filter(pk=year.pk).update(state=CalendarYear.State.CONFIRMED)
    year.state = CalendarYear.State.CONFIRMED
    announce_calendar_change(actor)


@nightly
@transaction.atomic
def keep_calendar_current(actor: Actor) -> None:
    """List the coming years, and notice a changed setting or a new release of the holiday list."""
    for year in range(actor.day.year, actor.day.year + YEARS_AHEAD + 1):
        provisional = calendar().is_provisional(date(year, 1, 1))
        state = CalendarYear.State.PROVISIONAL if provisional else CalendarYear.State.CONFIRMED
        CalendarYear.objects.get_or_create(year=year, defaults={"state": state})
    if installation().calendar_settings != _settings_in_force():
        announce_calendar_change(actor)


def _settings_in_force() -> str:
    return f"{settings.STATE_WORKDAYS} {settings.COUNT_FIRST_DAY} {holidays.__version__}"
