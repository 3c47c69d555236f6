"""Whether warrants have their storage paid, which delivery requires."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Max, OuterRef, Subquery

from exchange.ledger.models import Charge
from receipts.storage.accrual import storage_tariffs
from receipts.storage.billing import STORAGE
from receipts.storage.holdings import holdings
from receipts.storage.models import Bill, Cover
from receipts.storage.monthly import first_open_day
from receipts.storage.whereabouts import Whereabouts
from receipts.warrants.models import Warrant
from toolkit import clock
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import FeeKind


def storage_unpaid(warrants: Iterable[Warrant], through: date) -> list[Warrant]:
    """Those whose holder has days through this one still unbilled, or owes storage at their facility.

    An earlier holder's debt stays with that holder.
    """
    given = list(warrants)
    facility = Bill.objects.filter(number=OuterRef("bill_number")).values("facility")
    owing = Charge.objects.filter(
        kind=STORAGE, state=Charge.State.UNPAID, payer__in={warrant.holder_id for warrant in given}
    )
    in_debt = set(owing.annotate(place=Subquery(facility)).values_list("payer", "place"))
    waiting = not_yet_billed(given, through)
    return [w for w in given if w.pk in waiting or (w.holder_id, w.facility_id) in in_debt]


def not_yet_billed(warrants: Iterable[Warrant], through: date) -> set[int]:
    """The keys of those with a day through this one that their holder must pay and no bill holds."""
    holders = {warrant.pk: warrant.holder_id for warrant in warrants}
    covered = dict(Cover.objects.filter(warrant__in=holders).values_list("warrant").annotate(Max("last")))
    operators = dict(Facility.objects.values_list("pk", "operator"))
    schedule = storage_tariffs()
    waiting = set()
    named, since = Warrant.objects.filter(pk__in=holders), first_open_day(clock.today())
    where = Whereabouts(named, schedule.priced_by_area, since)
    for held in holdings(named, since, through):
        first = max(held.first, covered.get(held.warrant_id, date.min) + clock.DAY)
        if (
            holders[held.warrant_id] == held.payer_id != operators[held.facility_id]
            and first <= held.last
            and any(
                tariff and tariff.rate
                for stay in where.areas(held._replace(first=first))
                for *_days, tariff in schedule.spans(FeeKind.STORAGE, held.product, held.facility_id, *stay)
            )
        ):
            waiting.add(held.warrant_id)
    return waiting
