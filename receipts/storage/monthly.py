"""The bills that the day-end raises as a month ends."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from django.db import transaction
from django.db.models import Exists, Min, OuterRef, Q

from exchange.installation import installation
from exchange.ledger.models import Charge
from exchange.notices.services import notice, send
from receipts.storage.accrual import Unbilled
from receipts.storage.billing import raise_bills
from receipts.storage.misissued import first_misissued
from receipts.storage.models import Bill, BilledMonth
from receipts.storage.scope import Scope
from receipts.storage.unaccepted import first_day_affected
from receipts.storage.unpriced import warn_of_month
from receipts.storage.worklist import relist
from receipts.warrants.models import FormerQuantity, Movement, State
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.bulk import update_rows
from toolkit.db.locking import lock
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import FeeKind, StorageArea, Tariff

DAYS_TO_PAY = 15


def month_end(day: date) -> date:
    return (day.replace(day=28) + 4 * DAY).replace(day=1) - DAY


def missed_months(today: date) -> Iterator[date]:
    """The last days of the months that have ended and that the day-end has not billed."""
    billed = set(BilledMonth.objects.values_list("last_day", flat=True))
    end = month_end(installation().opened_on or today)
    while end < today:
        if end not in billed:
            yield end
        end = month_end(end + DAY)


def first_open_day(today: date) -> date:
    """Every day before this one is on a monthly bill."""
    return next(missed_months(today), today).replace(day=1)


@nightly
@transaction.atomic
def raise_monthly_bills(actor: Actor) -> None:
    if actor.day == month_end(actor.day) and BilledMonth.objects.get_or_create(last_day=actor.day)[1]:
        lock(Facility.objects.all())
        warn_of_month(bill_month(actor, Scope()).gaps, actor.day)


def bill_month(night: Actor, scope: Scope) -> Unbilled:
    """Bill the month that ends with `night.day`. The caller holds the locks on the facilities."""
    owing = Unbilled(scope, _reach(night.day), night.day, today=night.day, review_loose=True)
    lines = dict(owing.lines)
    fees = defaultdict(list)
    waiting = Charge.objects.filter(
        scope.narrow("payer", "fee__facility"), fee__isnull=False, bill_number="", raised_on__lte=night.day
    ).exclude(state=Charge.State.VOID)
    for charge in lock(waiting.select_related("fee").defer("working")):
        account = (charge.payer_id, charge.fee.facility_id)
        fees[account].append(charge)
        lines.setdefault(account, [])
    raised = Bill.objects.filter(
        scope.narrow("holder", "facility"), kind=Bill.Kind.MONTHLY, through=night.day
    )
    for account in raised.values_list("holder", "facility"):
        lines.pop(account, None)

    due_on = night.day + DAYS_TO_PAY * DAY
    shown = []
    for bill in raise_bills(night, lines, owing.gaps, Bill.Kind.MONTHLY, through=night.day, due_on=due_on):
        for charge in fees.get((bill.holder_id, bill.facility_id), ()):
            charge.bill_number, charge.due_on = bill.number, due_on
            shown.append(charge)
    update_rows(shown, ["bill_number", "due_on"])
    relist(raised)
    return owing


def _reach(last_day: date) -> date:
    """The first day to work out again: last month's, for facts entered late, or a back-dated figure's."""
    previous = (last_day.replace(day=1) - DAY).replace(day=1)
    lately = (previous, last_day)
    changed = Q(entered_on__range=lately) | Q(withdrawn_on__range=lately)
    figures = (Tariff.objects.filter(changed, kind=FeeKind.STORAGE), StorageArea.objects.filter(changed))
    days = [some.aggregate(day=Min("effective_from"))["day"] for some in figures]
    days.append(first_misissued(*lately))
    days.append(
        FormerQuantity.objects.filter(changed_on__range=lately).aggregate(day=Min("paid_through"))["day"]
    )
    return min(filter(None, (previous, *days, first_day_affected(*lately), *_corrected_departures(lately))))


def _corrected_departures(lately: tuple[date, date]) -> Iterable[date | None]:
    """The earliest days, as first recorded and as they now stand, of warrants moved after a cancellation."""
    later = Movement.objects.filter(
        warrant=OuterRef("warrant"), sequence__gt=OuterRef("sequence"), day__range=lately
    )
    undone = Movement.objects.filter(Exists(later), state=State.CANCELLED, subject_type="receipts.outbound")
    return undone.aggregate(was=Min("day"), now=Min("warrant__departure__left_on")).values()


@nightly
def remind_of_overdue_bills(actor: Actor) -> None:
    """The holder hears through its missed deadline."""
    unpaid = Charge.objects.filter(state=Charge.State.UNPAID, due_on=actor.day).values("bill_number")
    send(
        notice(
            bill.facility.operator_id,
            bill,
            Phrase("This bill was due by %(day)s.", day=bill.due_on),
            once="overdue",
        )
        for bill in Bill.objects.filter(due_on=actor.day, number__in=unpaid).select_related("facility")
    )
