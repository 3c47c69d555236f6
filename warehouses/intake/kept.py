"""What a draft keeps of its file in order to check it again, as JSON in `Finding.total`."""

from dataclasses import asdict
from datetime import date
from typing import Any

from toolkit.files.account import Fact
from warehouses.packing.gaps import Gap
from warehouses.packing.totals import Total

_DATES = ("produced_on", "imported_on", "arrived_on")


def to_json(kept: Total | Fact | Gap) -> dict[str, Any]:
    if isinstance(kept, Total):
        return kept.to_json()
    if isinstance(kept, Fact):
        return {"fact": asdict(kept) | {"value": str(kept.value)}}
    rows: dict[Any, list[int]] = {}
    for row, value in kept.above.items():
        rows.setdefault(value, []).append(row)
    above = [[value and str(value), numbers] for value, numbers in rows.items()]
    return {"gap": {"key": kept.key, "column": kept.column, "above": above, "is_carried": kept.is_carried}}


def from_json(stored: dict[str, Any]) -> Total | Fact | Gap:
    if fact := stored.get("fact"):
        return Fact(**fact | {"value": _value(fact["key"], fact["value"])})
    if gap := stored.get("gap"):
        above = {row: _value(gap["key"], text) for text, rows in gap["above"] for row in rows}
        return Gap(**gap | {"above": above})
    return Total.from_json(stored)


def _value(key: str, text: str | None) -> Any:
    return date.fromisoformat(text) if text and key in _DATES else text
