"""Storage not yet billed: what the stock and the tariffs make owing, less what bills already hold."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from django.db.models import Min, QuerySet

from receipts.storage.holdings import holdings
from receipts.storage.loose import loose_goods
from receipts.storage.misissued import misissued, misissued_holdings
from receipts.storage.models import StorageLine
from receipts.storage.scope import Account, Scope
from receipts.storage.tally import Tally
from receipts.storage.unpriced import Gap
from receipts.storage.whereabouts import Whereabouts
from rulebook.text import plain
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import BY_THE_DAY, FeeKind, Tariff
from warehouses.tariffs.rates import Schedule

LOOSE = StorageLine.Basis.LOOSE.value


def storage_tariffs(known_on: date | None = None) -> Schedule:
    return Schedule(Tariff.known(known_on).filter(kind__in=BY_THE_DAY))


class Unbilled:
    """Unsaved `lines` for these days, at the tariffs known `today`. Nobody pays storage to themselves.

    `gaps` are the days of warrants that no tariff prices. With `review_loose`, loose goods are worked out
    from their first tariff on, since a weight is corrected or an arrival voided with no date to go by.
    """

    def __init__(
        self, scope: Scope, first: date, last: date, *, today: date, review_loose: bool = False
    ) -> None:
        self._scope, self._last, self._today = scope, last, today
        self._schedule = storage_tariffs(today)
        self._operators = dict(Facility.objects.values_list("pk", "operator"))
        self._owed = Tally[tuple[int, int, str, str, Decimal]]()
        self.gaps: dict[Account, list[Gap]] = defaultdict(list)
        self._add_warrants(first)
        loose_tariffs = Tariff.objects.filter(kind=FeeKind.LOOSE_STORAGE)
        if since := loose_tariffs.aggregate(day=Min("effective_from"))["day"]:
            self._add_loose_goods(since if review_loose else first)
        self.lines: dict[Account, list[StorageLine]] = {}
        for (payer, facility, product, basis, rate), start, end, quantity in self._owed.runs():
            line = StorageLine(
                product=product,
                basis=basis,
                first=start,
                last=end,
                quantity=Decimal(plain(quantity)),
                rate=rate,
            )
            self.lines.setdefault((payer, facility), []).append(line)

    def _add_warrants(self, first: date) -> None:
        warrants, holders = self._scope.warrants(), self._scope.holders
        wrong = misissued(self._scope, self._today)
        sources = (
            (warrants, holdings(warrants, first, self._last, held_through=self._today)),
            (wrong, misissued_holdings(wrong, first, self._last)),
        )
        stored: dict[tuple[int, int, str, tuple[date, date, str]], Decimal] = defaultdict(Decimal)
        for rows, periods in sources:
            where = Whereabouts(rows, self._schedule.priced_by_area, first, self._today)
            for held in periods:
                for stay in where.areas(held):
                    stored[held.payer_id, held.facility_id, held.product, stay] += held.quantity
        wanted = None if holders is None else set(holders.values_list("pk", flat=True))
        for (payer, facility, product, stay), quantity in stored.items():
            if payer != self._operators[facility] and (wanted is None or payer in wanted):
                for start, end, tariff in self._schedule.spans(FeeKind.STORAGE, product, facility, *stay):
                    if tariff is None:
                        self.gaps[payer, facility].append(Gap(product, start, end))
                    elif tariff.rate:
                        self._owed.add(
                            (payer, facility, product, tariff.area, tariff.rate), start, end, quantity
                        )
        self._take_off(StorageLine.objects.exclude(basis=LOOSE), first)

    def _add_loose_goods(self, first: date) -> None:
        kind = FeeKind.LOOSE_STORAGE
        lying = loose_goods(self._scope, self._schedule.products(kind), first, min(self._last, self._today))
        for (owner, facility, product), came, went, weight in lying:
            for start, end, tariff in self._schedule.spans(kind, product, facility, came, went):
                if tariff and tariff.rate and owner != self._operators[facility]:
                    self._owed.add((owner, facility, product, LOOSE, tariff.rate), start, end, weight)
        self._take_off(StorageLine.objects.filter(basis=LOOSE), first)

    def _take_off(self, lines: QuerySet[StorageLine], first: date) -> None:
        billed = lines.filter(
            self._scope.narrow("bill__holder", "bill__facility"), last__gte=first, first__lte=self._last
        ).values_list(
            "bill__holder", "bill__facility", "product", "basis", "rate", "first", "last", "quantity"
        )
        for row in billed.iterator(chunk_size=20_000):
            start, end, quantity = row[5:]
            self._owed.add(row[:5], max(start, first), min(end, self._last), -quantity)
