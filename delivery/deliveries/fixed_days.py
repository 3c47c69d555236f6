"""No change to the calendar may move the days that a delivery was opened or settled on."""

from datetime import date
from typing import Any

from django.dispatch import receiver

from delivery.deliveries.models import Delivery
from delivery.handover.models import Settlement
from exchange.calendar.current import calendar
from exchange.calendar.services import calendar_edited
from rulebook.calendar import Calendar
from rulebook.contracts import delivery_days, last_trading_day
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor


def _days_relied_on(delivery: Delivery, under: Calendar) -> tuple[date, ...]:
    """Positions and the price are of the last trading day, and premiums of the first delivery day."""
    days = delivery_days(delivery.future, under).value
    done = delivery.completed_on
    return last_trading_day(delivery.future, under).value, *(day for day in days if done and day <= done)


@receiver(calendar_edited)
def keep_the_days_of_deliveries(actor: Actor, before: Calendar, **_signal: Any) -> None:
    after = calendar()
    for delivery in Delivery.objects.exclude(state=Delivery.State.CANCELLED):
        if _days_relied_on(delivery, before) != _days_relied_on(delivery, after):
            message = Phrase(
                "That would move the days that delivery %(delivery)s rests on.", delivery=delivery
            )
            raise Refusal(message, field="day")
    closing_today = before.is_trading_day(actor.day) and not after.is_trading_day(actor.day)
    if closing_today and Settlement.objects.filter(day=actor.day, through_exchange=True).exists():
        message = Phrase(
            "%(day)s has already counted as a trading day, so it cannot be closed.", day=actor.day
        )
        raise Refusal(message, field="day")
