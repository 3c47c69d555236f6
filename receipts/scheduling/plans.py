"""Daily plans: tonnes by day."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.clock import DAY
from toolkit.forms.fields import DayField, QuantityField
from toolkit.forms.rows import RowsField
from toolkit.web.facts import Grid

Plan = dict[date, Decimal]
PlanRows = Sequence[dict[str, Any]]


class PlanField(RowsField):
    def __init__(self, **options: Any) -> None:
        columns = {"day": DayField(label=_("Day")), "quantity": QuantityField(label=_("Tonnes"))}
        options.setdefault(
            "help_text", _("Its first day is the pickup day, and its tonnes add up to the warrants.")
        )
        super().__init__(columns, label=_("Daily plan"), **options)


def as_plan(rows: PlanRows) -> Plan:
    return {row["day"]: row["quantity"] for row in rows}


def as_rows(plan: Plan) -> list[dict[str, Any]]:
    return [{"day": day, "quantity": quantity} for day, quantity in sorted(plan.items())]


def as_grid(plan: Plan) -> Grid:
    return Grid({"day": _("Day"), "quantity": _("Tonnes")}, as_rows(plan))


def days_from(first: date, last: date) -> list[date]:
    return [first + offset * DAY for offset in range((last - first).days + 1)]


def starting_on(plan: Plan, first_day: date) -> Plan:
    shift = first_day - min(plan)
    return {day + shift: quantity for day, quantity in plan.items()}


def fill(quantity: Decimal, room: Iterable[tuple[date, Decimal]]) -> Plan:
    """Take each day's room in turn. Empty if it runs out first."""
    plan = {}
    for day, free in room:
        if free > 0:
            plan[day] = min(free, quantity)
            quantity -= plan[day]
            if not quantity:
                return plan
    return {}


def plan_problems(
    rows: PlanRows, quantity: Decimal, today: date, citation: Citation | None
) -> Iterator[Problem]:
    for day, times in Counter(row["day"] for row in rows).items():
        if times > 1:
            yield Problem(Phrase("%(day)s is in the plan more than once.", day=day), "plan")
    if past := [row["day"] for row in rows if row["day"] < today]:
        yield Problem(Phrase("%(day)s has passed. Plan from today on.", day=min(past)), "plan")
    planned = sum((row["quantity"] for row in rows), Decimal(0))
    if planned != quantity:
        message = Phrase(
            "The plan adds up to %(planned)s t, but %(held)s t are to be shipped.",
            planned=planned,
            held=quantity,
        )
        yield Problem(message, "plan", citation)
