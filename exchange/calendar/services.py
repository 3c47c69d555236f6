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
from exchange.participants.access import EXCHANGE
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, ReasonForm

YEARS_AHEAD = 2
closures = Process(Closure)
years = Process(CalendarYear)
calendar_changed = Signal()
"""Sent with `actor`, inside the transaction. Whatever stores a calendar date works it out again."""


def announce_calendar_change(actor: Actor) -> None:
    update_installation(calendar_revision=uuid4(), calendar_settings=_settings_in_force())
    calendar_changed.send(None, actor=actor)


class ClosureForm(ActionForm):
    day = DayField(label=_("Day"))
    reason = NoteField(label=_("Reason"))


@closures.start(
    _("Add a closure"),
    done=_("Closure added"),
    by=EXCHANGE,
    form=ClosureForm,
    help=_("Open deadlines are worked out again at once."),
)
def add_closure(actor: Actor, *, day: date, reason: str) -> Closure:
    if not calendar().is_trading_day(day):
        raise Refusal(Phrase("The exchange is already shut on %(day)s.", day=day), field="day")
    closure, _created = Closure.objects.update_or_create(
        day=day, defaults={"reason": reason, "in_force": True}
    )
    announce_calendar_change(actor)
    return closure


def _in_force(actor: Actor, closure: Closure) -> None:
    if not closure.in_force:
        raise Refusal(Phrase("It is already lifted."))


@closures.action(
    _("Lift"), done=_("Closure lifted"), by=EXCHANGE, form=ReasonForm, check=_in_force, danger=True
)
def lift(actor: Actor, closure: Closure, *, reason: str) -> None:
    Closure.objects.filter(pk=closure.pk).update(in_force=False)
    closure.in_force = False
    announce_calendar_change(actor)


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
