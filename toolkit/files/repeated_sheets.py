"""Sheets that would count the same goods twice."""

from collections import Counter
from collections.abc import Container, Sequence
from decimal import Decimal

from toolkit.files.body import Body
from toolkit.files.columns import Column
from toolkit.files.sheets import several_sheets


def refuse_copies(bodies: Sequence[Body]) -> None:
    """A draft kept beside the final list would count everything twice."""
    seen: dict[tuple[object, ...], Body] = {}
    for body in bodies if len(bodies) > 1 else ():
        rows = [tuple(one.row.values.items()) for one in body.placed]
        stated = tuple((one.fact.key, one.fact.value) for one in body.around.statements)
        twins = [seen[row, stated] for row in rows if (row, stated) in seen]
        if 2 * len(twins) > len(rows):
            raise several_sheets(twins[0].sheet, body.sheet)
        seen |= {(row, stated): body for row in rows}


def refuse_pivots(bodies: Sequence[Body], columns: Sequence[Column], present: Container[str]) -> None:
    """Where names may repeat, a sheet with the names and the sum of the others is their pivot table."""
    names = [one.key for one in columns if one.identifies and not one.required]
    if len(bodies) < 2 or not names or any(one.identifies and one.required for one in columns):
        return
    key = next((one.key for one in columns if one.is_numeric and one.key in present), "")
    sums = [sum(_figure(one.row[key]) for one in body.placed) for body in bodies]
    named = [{one.row[names[0]] for one in body.placed} - {None} for body in bodies]
    uses, whole = Counter(name for some in named for name in some), sum(sums)
    for body, its_sum, its_names in zip(bodies, sums, named, strict=True):
        if its_sum and 2 * its_sum == whole and its_names and all(uses[name] > 1 for name in its_names):
            raise several_sheets(body.sheet, next(one.sheet for one in bodies if one is not body))


def _figure(value: object) -> Decimal | int:
    return value if isinstance(value, Decimal | int) else 0
