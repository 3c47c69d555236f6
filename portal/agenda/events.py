"""What falls on each day of a month: deadlines, expiries, trucks, contract days and closures."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import chain
from urllib.parse import urlencode

from django.db.models import Count, F, Window
from django.db.models.functions import RowNumber
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange.calendar.current import calendar
from exchange.calendar.models import Closure
from exchange.deadlines.models import Deadline
from exchange.participants.access import acts_for
from exchange.products import product_label
from portal.home.worklist import KIND
from receipts.gate.models import Visit
from receipts.warrants.models import State, Warrant
from rulebook.calendar import SATURDAY
from rulebook.catalog import product_codes, rulebook_for
from rulebook.contracts import Contract, delivery_days, last_trading_day
from rulebook.dates import add_months
from toolkit.actors import Actor
from toolkit.clock import DAY


@dataclass(frozen=True)
class Event:
    day: date
    kind: str
    label: str
    count: int = 1
    detail: str = ""
    url: str = ""


def days_of(month: date) -> list[date]:
    return [month + n * DAY for n in range((add_months(month, 1) - month).days)]


def events_of(actor: Actor, month: date) -> dict[date, list[Event]]:
    """Every day of the month that starts on `month`, with what the actor may see of it."""
    days = days_of(month)
    by_day: dict[date, list[Event]] = {day: [] for day in days}
    own = (_deadlines(actor, days), _expiries(actor, days), _trucks(actor, days))
    for event in chain(_closed(days), *own, _contract_days(month)):
        if event.day in by_day:
            by_day[event.day].append(event)
    return by_day


def _list_url(slug: str, field: str, day: date, **query: str) -> str:
    return f"{reverse(f'{slug}:list')}?{urlencode({f'{field}_from': day, f'{field}_to': day, **query})}"


def _closed(days: list[date]) -> Iterator[Event]:
    reasons = dict(Closure.objects.filter(in_force=True, day__in=days).values_list("day", "reason"))
    for day in days:
        if day.weekday() < SATURDAY and not calendar().is_trading_day(day):
            yield Event(day, "closed", _("Exchange closed"), detail=reasons.get(day, ""))


def _deadlines(actor: Actor, days: list[date]) -> Iterator[Event]:
    alike = (F("due"), KIND)
    first_of_each = (
        Deadline.visible_to(actor)
        .filter(due__range=(days[0], days[-1]))
        .annotate(
            place=Window(RowNumber(), partition_by=alike, order_by="pk"),
            count=Window(Count("pk"), partition_by=alike),
        )
        .filter(place=1)
        .select_related("party")
        .order_by("pk")
    )
    for task in first_of_each:
        assert task.due
        kind = "overdue" if task.due < actor.day else "deadline"
        if task.count > 1:
            # The figures in a task's wording are its own.
            label = (
                _("%(task)s, and others like it") % {"task": task.label} if task.label.values else task.label
            )
            yield Event(task.due, kind, str(label), task.count, url=_list_url("deadlines", "due", task.due))
        elif acts_for(actor, task.party):
            yield Event(
                task.due, kind, str(task.label), 1, task.subject_key, task.action_url or task.subject_url
            )
        else:
            yield Event(
                task.due, kind, str(task.label), 1, f"{task.subject_key} {task.party}", task.subject_url
            )


def _expiries(actor: Actor, days: list[date]) -> Iterator[Event]:
    ending = Warrant.visible_to(actor).filter(state=State.LIVE, valid_through__range=(days[0], days[-1]))
    for day, product, count in (
        ending.values_list("valid_through", "product").annotate(Count("pk")).order_by("product")
    ):
        assert day
        url = _list_url("warrants", "valid_through", day, state=State.LIVE, product=product)
        yield Event(day, "expiry", _("Warrants expire"), count, product_label(product), url)


def _trucks(actor: Actor, days: list[date]) -> Iterator[Event]:
    announced = Visit.visible_to(actor).filter(announced_for__isnull=False, day__range=(days[0], days[-1]))
    standing = announced.exclude(state=Visit.State.CALLED_OFF)
    for day, count in standing.values_list("day").annotate(Count("pk")):
        yield Event(day, "trucks", _("Trucks announced"), count, url=f"{reverse('gate')}?day={day}")


def _contract_days(month: date) -> Iterator[Event]:
    """A contract can stop trading in the month before its own, and a notice can move it into the next."""
    codes = defaultdict(list)
    for near in (add_months(month, offset) for offset in (-1, 0, 1)):
        for product in product_codes():
            if near.month in rulebook_for(product, near).contract.months.listed:
                contract = Contract(product, near.year, near.month)
                last = last_trading_day(contract, calendar()).value
                codes[last, "last-trading-day", _("Last trading day")].append(contract.code)
                for day in delivery_days(contract, calendar()).value:
                    codes[day, "delivery", _("Delivery day")].append(contract.code)
    for (day, kind, label), some in codes.items():
        yield Event(day, kind, label, len(some), " ".join(some), reverse("desk"))
