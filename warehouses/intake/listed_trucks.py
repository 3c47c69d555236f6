"""Telling apart the trucks of one packing list, and choosing those that a form means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files import Row
from toolkit.files.places import ranges
from warehouses.intake.models import Arrival
from warehouses.packing.gaps import some_of
from warehouses.packing.reading import PackingFile, PackingList
from warehouses.transport import plate

MOST_TRUCKS = 400
LONGEST_VEHICLE = 40
_PLATE = re.compile(
    "[京津沪渝冀豫云辽黑湘皖鲁新苏浙赣鄂桂甘晋蒙陕吉闽贵粤青藏川宁琼][A-Z][A-Z0-9]{4,5}[A-Z0-9挂]"
)


@dataclass(frozen=True)
class ListedTruck:
    """`sheet` tells it from the others where it has no vehicle."""

    vehicle: str
    sheet: str
    rows: Sequence[Row]

    def __str__(self) -> str:
        return self.vehicle or self.sheet

    @property
    def day(self) -> date | None:
        days = {row["arrived_on"] for row in self.rows} - {None}
        return days.pop() if len(days) == 1 else None


def trucks_in(file: PackingFile) -> list[ListedTruck]:
    """In the file's order. A vehicle on another sheet, or on another day, has come again."""
    trucks = [
        ListedTruck(vehicle, part.name, some)
        for part, rows in file.by_sheet(file.rows).items()
        for vehicle, some in _by_trip(part.name, rows)
    ]
    if len(trucks) > MOST_TRUCKS:
        message = Phrase("A file holds at most %(most)s trucks. Split it.", most=MOST_TRUCKS)
        raise Refusal(message, field="file")
    odd = (one for one in trucks if len(one.vehicle) > LONGEST_VEHICLE or not one.vehicle.isprintable())
    if first := next(odd, None):
        message = Phrase(
            "%(column)s must be plain text of at most %(most)s characters.",
            column=file.table.headers["vehicle"],
            most=LONGEST_VEHICLE,
        )
        raise Refusal(message, field="file", row=first.rows[0].number)
    return trucks


def _by_trip(sheet: str, rows: Sequence[Row]) -> Iterator[tuple[str, Sequence[Row]]]:
    plates = {text: plate(text or "") for text in {row["vehicle"] for row in rows}}
    vehicles = set(filter(None, plates.values()))
    if not vehicles:
        yield (plate(sheet) if _PLATE.fullmatch(plate(sheet)) else ""), rows
        return
    if len(vehicles) > 1 and (blank := [row.number for row in rows if not plates[row["vehicle"]]]):
        message = Phrase(
            "Rows %(rows)s name no vehicle, and could be of any of these: %(vehicles)s. Write it, or 同上.",
            rows=ranges(blank),
            vehicles=some_of(sorted(vehicles)),
        )
        raise Refusal(message, field="file")
    only = min(vehicles)
    days: dict[str, date | None] = {}
    # A vehicle's rows with no day go with those above them, or else with its first day.
    for row in reversed(rows):
        days |= {plates[row["vehicle"]] or only: row["arrived_on"]} if row["arrived_on"] else {}
    trips: dict[tuple[str, date | None], list[Row]] = {}
    for row in rows:
        vehicle = plates[row["vehicle"]] or only
        days[vehicle] = row["arrived_on"] or days.get(vehicle)
        trips.setdefault((vehicle, days[vehicle]), []).append(row)
    yield from ((vehicle, some) for (vehicle, _day), some in trips.items())


def list_for(arrival: Arrival, file: PackingFile) -> PackingList:
    """For an arrival that is one truck or cargo, whatever the file holds."""
    vehicle = plate(arrival.vehicle)
    if not vehicle:
        return _as_one(file, file.rows)
    trucks = trucks_in(file)
    own = [truck for truck in trucks if truck.vehicle == vehicle]
    own = [truck for truck in own if truck.day == arrival.arrived_on] or own
    if not own:
        listed = _as_one(file, file.rows)
        # A title that names another vehicle is a problem of the draft, which a correction ends.
        is_titled = len(trucks) == 1 and any(fact.key == "vehicle" for fact in listed.facts)
        if any(truck.vehicle for truck in trucks) and not is_titled:
            message = Phrase(
                "The vehicle is %(vehicle)s, but the list is of %(listed)s.",
                vehicle=vehicle,
                listed=some_of(trucks),
            )
            raise Refusal(message, field="file")
        return listed
    rows = sorted((row for truck in own for row in truck.rows), key=lambda row: row.number)
    listed = _as_one(file, rows)
    taken = set(map(id, own))
    if not (others := [truck for truck in trucks if id(truck) not in taken]):
        return listed
    message = Phrase(
        "Only the rows of %(vehicle)s were taken. Other trucks in the file, %(count)s in all: %(others)s.",
        vehicle=vehicle,
        count=len(others),
        others=some_of(others),
    )
    return replace(listed, notes=[Problem(message), *listed.notes])


def _as_one(file: PackingFile, rows: Sequence[Row]) -> PackingList:
    listed = file.list_of(rows)
    vehicles = dict.fromkeys(map(plate, filter(None, dict.fromkeys(row["vehicle"] for row in rows))))
    names = list(vehicles) if len(vehicles) > 1 else [part.name for part in file.by_sheet(rows)]
    if len(names) < 2:
        return listed
    message = Phrase(
        "These were taken together, as the list of one arrival: %(names)s.", names=some_of(names)
    )
    return replace(listed, notes=[Problem(message), *listed.notes])
