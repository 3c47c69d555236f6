"""Reading 产地 as the producer and brand of a list that has a column for neither."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files import Row, Table
from toolkit.files.account import Fact
from warehouses.packing.gaps import some_of
from warehouses.packing.makers import Maker, Makers, is_region

KEY = "made_at"


def read_makers(table: Table, rows: Sequence[Row], makers: Makers) -> list[Problem]:
    """Rewrites the table as if it had named them itself, and returns the notes that say so."""
    if any(use.key in Maker._fields for use in table.account.columns):
        _leave_unread(table)
        return []
    _doubt_the_producer(table)
    if KEY not in table.headers:
        return []
    meant = _meanings(rows, makers)
    for row in rows:
        if maker := meant.get((row[KEY], _titled(row))):
            row.values.update(maker._asdict())
    by_name = {name: maker for (name, _titled), maker in meant.items()}
    for key in Maker._fields:
        table.headers.setdefault(key, table.headers[KEY])
        table.carried.setdefault(key, table.carried.get(KEY, []))
    table.account.facts = [one for fact in table.account.facts for one in _restated(fact, by_name)]
    return list(_notes(table.headers[KEY], by_name))


def _leave_unread(table: Table) -> None:
    for use in table.account.columns:
        if use.key == KEY:
            use.key, use.is_settled = None, False


def _doubt_the_producer(table: Table) -> None:
    """A cell that could not be read may have named another."""
    table.problems = [replace(one, field="producer") if one.field == KEY else one for one in table.problems]
    for cells in table.unread.values():
        if KEY in cells:
            cells["producer"] = cells.pop(KEY)


def _titled(row: Row) -> Maker:
    return Maker(row["producer"] or "", row["brand"] or "")


def _meanings(rows: Sequence[Row], makers: Makers) -> dict[tuple[str, Maker], Maker | None]:
    written = dict.fromkeys((row[KEY], _titled(row)) for row in rows if row[KEY])
    names = {name for name, _titled in written if not is_region(name)}

    def meaning(name: str, titled: Maker) -> Maker | None:
        # Under a title that names the maker, one name for the whole list is that maker's town.
        is_place = name not in names or (any(titled) and len(names) == 1)
        return makers.named(name, titled) or (None if is_place else makers.unknown(name, titled))

    return {one: meaning(*one) for one in written}


def _restated(fact: Fact, by_name: dict[str, Maker | None]) -> list[Fact]:
    maker = by_name.get(fact.value) if fact.key == KEY else None
    if not maker:
        return [fact]
    key = "brand" if maker.brand else "producer"
    return [replace(fact, key=key, value=getattr(maker, key))]


def _notes(column: str, by_name: dict[str, Maker | None]) -> Iterator[Problem]:
    if read := [name if str(one) == name else f"{name} → {one}" for name, one in by_name.items() if one]:
        message = Phrase(
            "“%(column)s” was read as the producer or brand: %(makers)s. If it means a place, dismiss it.",
            column=column,
            makers=some_of(read),
        )
        yield Problem(message, "producer")
    if places := [name for name, maker in by_name.items() if not maker]:
        message = Phrase(
            "Under “%(column)s”, these were taken as places, and not as a producer or brand: %(places)s.",
            column=column,
            places=some_of(places),
        )
        yield Problem(message, "producer")
