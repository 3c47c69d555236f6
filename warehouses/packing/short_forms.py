"""What a title writes for short or adds to: 东江钢铁, 云岭牌, HRB400E 抗震, a plate with its trailer's."""

import re
from collections.abc import Sequence
from dataclasses import replace

from toolkit.files import Row, Table
from toolkit.files.account import Fact
from warehouses.packing.makers import Maker, Makers

_ADDED = {"grade": re.compile(r"\s*[(（]?抗震[)）]?$"), "vehicle": re.compile(r"(?<=\w)\s*[/／]\s*\w+挂$")}


def spell_out_titles(table: Table, rows: Sequence[Row], makers: Makers) -> None:
    """Rewrites the facts, and the rows that took them, as the form or the register has them."""
    meant = {(fact.key, fact.value): _in_full(fact, makers) for fact in table.account.facts}
    table.account.facts = [replace(fact, value=meant[fact.key, fact.value]) for fact in table.account.facts]
    for key in {key for (key, written), value in meant.items() if written != value}:
        for row in (row for row in rows if (key, row[key]) in meant):
            row.values[key] = meant[key, row[key]]


def _in_full(fact: Fact, makers: Makers) -> object:
    if fact.key in _ADDED:
        return _ADDED[fact.key].sub("", fact.value) or fact.value
    if fact.key in Maker._fields:
        for known in ([makers.expected], makers.registered):
            alone = (Maker(**{fact.key: getattr(one, fact.key)}) for one in known)
            fitting = {one for one in alone if one.is_called(fact.value) or one.goes_by(fact.value)}
            if len(fitting) == 1:
                return getattr(fitting.pop(), fact.key)
    return fact.value
