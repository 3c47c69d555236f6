"""Goods that must be stored indoors stay out of the slots that their warehouse says are in the yard."""

from collections.abc import Iterable, Iterator
from datetime import date

from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit import clock
from toolkit.forms.selection import name_some
from warehouses.tariffs.areas import SitePlans
from warehouses.tariffs.models import StorageArea


def plans_of(facility_id: int) -> SitePlans:
    return SitePlans(StorageArea.known().filter(facility=facility_id))


def in_the_yard(facility_id: int, slots: Iterable[str], day: date) -> list[str]:
    """A slot that is not described is left to the signed checklist."""
    plans = plans_of(facility_id)
    if not plans.facilities:
        return []
    return sorted(slot for slot in set(slots) if slot and plans.reaches_the_yard(facility_id, slot, day))


def yard_problems(book: Rulebook, facility_id: int, slots: Iterable[str]) -> Iterator[Problem]:
    """`slots` is not read unless the rule applies."""
    if (rule := book.warehouse.indoors) and (outside := in_the_yard(facility_id, slots, clock.today())):
        message = Phrase(
            "%(product)s must be stored indoors, but these slots are in the open yard: %(slots)s.",
            product=book.code,
            slots=name_some(outside),
        )
        yield Problem(message, "slot", book.cite(rule))
