"""What a calculator is, and the shape of its answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Generic, TypeVar
from zoneinfo import ZoneInfo

from rulebook.calc.inputs import Inputs
from rulebook.calendar import Calendar
from rulebook.text import Phrase
from rulebook.working import Working

M = TypeVar("M", bound=Inputs)
Answer = dict[str, Any]


@dataclass(frozen=True)
class Calculator(Generic[M]):
    label: Phrase
    inputs: type[M]
    function: Callable[[M, Calendar], Answer]


def answer(**results: object) -> Answer:
    """JSON-ready results. Each Working gives its value here and its explanation under `working`."""
    values = {
        name: _json(item.value if isinstance(item, Working) else item) for name, item in results.items()
    }
    working = {name: item.explain() for name, item in results.items() if isinstance(item, Working)}
    return {**values, "working": working}


def any_provisional(calendar: Calendar, days: Iterable[date | None]) -> bool:
    return any(calendar.is_provisional(day) for day in days if day is not None)


def today() -> date:
    """Picks the rulebook version when the inputs hold no date."""
    return datetime.now(ZoneInfo("Asia/Shanghai")).date()


def _json(value: object) -> object:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, tuple):
        return [_json(item) for item in value]
    return value
