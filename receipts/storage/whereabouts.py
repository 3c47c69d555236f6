"""Whether a warrant's goods lay indoors or in the yard on a day, by the slot that it then named."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.dispatch import receiver

from receipts.storage.holdings import Holding
from receipts.storage.models import SlotLeft
from receipts.warrants import journal
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.bulk import insert_rows
from warehouses.tariffs.areas import SitePlans
from warehouses.tariffs.models import Area, StorageArea

Stay = tuple[date, date, str]
"""A first day, a last day, and where."""


@receiver(journal.leaving_slots)
def keep_old_slots(actor: Actor, warrants: Sequence[Warrant], **_signal: Any) -> None:
    insert_rows(SlotLeft(warrant_id=one.pk, slot=one.slot, day=actor.day) for one in warrants)


class Whereabouts:
    """Reads slots only for the products whose tariffs differ by area, and so nothing where none do."""

    def __init__(
        self, warrants: QuerySet[Warrant], products: set[str], first: date, known_on: date | None = None
    ) -> None:
        self._indoors = cache(lambda product, day: rulebook_for(product, day).warehouse.indoors is not None)
        self._products = products
        self._slots: dict[int, str] = {}
        self._left: dict[int, list[tuple[date, str]]] = defaultdict(list)
        if not products:
            return
        plans = SitePlans(StorageArea.known(known_on))
        self._areas = cache(lambda *stay: list(plans.spans(*stay)))
        placed = warrants.filter(product__in=products, facility__in=plans.facilities)
        self._slots = dict(placed.values_list("pk", "slot").iterator(chunk_size=20_000))
        moves = SlotLeft.objects.filter(warrant__in=placed, day__gte=first).order_by("pk")
        for warrant_id, day, slot in moves.values_list("warrant", "day", "slot"):
            self._left[warrant_id].append((day, slot))

    def areas(self, held: Holding) -> list[Stay]:
        if held.product in self._products and self._indoors(held.product, held.last):
            return [(held.first, held.last, Area.INDOORS.value)]
        if held.warrant_id not in self._slots:
            return [(held.first, held.last, "")]
        return [
            stay
            for first, last, slot in self._slots_of(held)
            for stay in self._areas(held.facility_id, slot, first, last)
        ]

    def _slots_of(self, held: Holding) -> Iterator[Stay]:
        """The day of a move belongs to the slot in which it began."""
        start = held.first
        for day, slot in (*self._left.get(held.warrant_id, ()), (held.last, self._slots[held.warrant_id])):
            if start <= (end := min(day, held.last)):
                yield start, end, slot
                start = end + DAY
