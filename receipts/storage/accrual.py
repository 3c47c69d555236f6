"""Storage not yet billed: what the journal and the tariffs make owing, less what bills already hold."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise

from django.db.models import Q, QuerySet

from exchange.participants.models import Participant
from receipts.storage.holdings import holdings
from receipts.storage.models import StorageLine
from receipts.warrants.models import Movement, Warrant
from toolkit.clock import DAY
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import FeeKind, Tariff
from warehouses.tariffs.rates import Schedule

Account = tuple[int, int]
"""A holder and a facility."""


@dataclass(frozen=True)
class Scope:
    """Whose storage, and where. None means everyone, or everywhere."""

    holders: QuerySet[Participant] | None = None
    facilities: QuerySet[Facility] | None = None

    def narrow(self, holder: str, facility: str) -> Q:
        limits = {f"{holder}__in": self.holders, f"{facility}__in": self.facilities}
        return Q(**{path: rows for path, rows in limits.items() if rows is not None})

    def warrants(self) -> QuerySet[Warrant]:
        found = Warrant.objects.all()
        if self.facilities is not None:
            found = found.filter(facility__in=self.facilities)
        if self.holders is not None:
            found = found.filter(pk__in=Movement.objects.filter(holder__in=self.holders).values("warrant"))
        return found


def storage_tariffs(known_on: date | None = None) -> Schedule:
    return Schedule(Tariff.known(known_on).filter(kind=FeeKind.STORAGE))


def unbilled(scope: Scope, first: date, last: date, *, today: date) -> dict[Account, list[StorageLine]]:
    """Unsaved lines for these days, at the tariffs known `today`. Nobody pays storage to themselves."""
    stored: dict[tuple[int, int, str, date, date], Decimal] = defaultdict(Decimal)
    for held in holdings(scope.warrants(), first, last, held_through=today):
        stored[held.payer_id, held.facility_id, held.product, held.first, held.last] += held.quantity

    changes: dict[tuple[int, int, str, Decimal], dict[date, Decimal]] = defaultdict(
        lambda: defaultdict(Decimal)
    )

    def add(key: tuple[int, int, str, Decimal], start: date, end: date, quantity: Decimal) -> None:
        changes[key][start] += quantity
        changes[key][end + DAY] -= quantity

    schedule = storage_tariffs(today)
    operators = dict(Facility.objects.values_list("pk", "operator"))
    wanted = None if scope.holders is None else set(scope.holders.values_list("pk", flat=True))
    for (payer, facility, product, *days), quantity in stored.items():
        if payer != operators[facility] and (wanted is None or payer in wanted):
            for start, end, rate in schedule.spans(FeeKind.STORAGE, product, facility, *days):
                add((payer, facility, product, rate), start, end, quantity)

    billed = StorageLine.objects.filter(
        scope.narrow("bill__holder", "bill__facility"), last__gte=first, first__lte=last
    ).values_list("bill__holder", "bill__facility", "product", "rate", "first", "last", "quantity")
    for payer, facility, product, rate, start, end, quantity in billed.iterator(chunk_size=20_000):
        add((payer, facility, product, rate), max(start, first), min(end, last), -quantity)

    lines = defaultdict(list)
    for (payer, facility, product, rate), by_day in sorted(changes.items()):
        quantity = Decimal(0)
        for start, after in pairwise(sorted(day for day, change in by_day.items() if change)):
            quantity += by_day[start]
            if quantity:
                lines[payer, facility].append(
                    StorageLine(product=product, first=start, last=after - DAY, quantity=quantity, rate=rate)
                )
    return dict(lines)
