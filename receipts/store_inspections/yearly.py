"""Where the exchange must inspect goods in store every year, it has a task for each warehouse."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.participants.models import Participant
from receipts.store_inspections.models import InspectionOrder, YearlyInspection
from receipts.store_inspections.orders import order_each, order_reported, tanks_in_use
from rulebook.catalog import product_codes, rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.hooks import nightly
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.timeline import record
from warehouses.brands.models import spelling
from warehouses.facilities.models import Facility
from warehouses.facilities.stock import live_warrants
from warehouses.inspections.services import InspectorForm

State = YearlyInspection.State
yearly_inspections = Process(YearlyInspection, ends=(State.DONE, State.LAPSED))


def _inspected(duty: YearlyInspection) -> set[str]:
    """Any order counts, and so does a report that comes after the year has ended."""
    reported = InspectionOrder.objects.filter(
        facility=duty.facility_id, product=duty.product, reported_on__gte=date(duty.year, 1, 1)
    )
    return set(map(spelling, reported.values_list("slot", flat=True)))


def uninspected(duty: YearlyInspection) -> list[str]:
    done = _inspected(duty)
    tanks = () if "" in done else tanks_in_use(duty.facility_id, duty.product)
    return [tank for tank in tanks if spelling(tank) not in done]


def _review(actor: Actor, given: YearlyInspection) -> None:
    state = State.DUE if uninspected(given) else State.DONE if _inspected(given) else State.LAPSED
    if state != given.state:
        with yearly_inspections.changing(actor, given) as duty:
            duty.state = state
            record(actor, duty, state.label)


@nightly
def list_yearly_inspections(actor: Actor) -> None:
    """From a year's first night with such goods in store. A warehouse that had none left may refill."""
    day = actor.day
    products = [code for code in product_codes() if rulebook_for(code, day).warehouse.yearly_inspection]
    stored = live_warrants(day).filter(
        product__in=products, facility__kind=Facility.Kind.WAREHOUSE, issued_on__lte=day
    )
    stocked = set(stored.values_list("facility", "product").distinct())
    known = YearlyInspection.objects.filter(Q(year=day.year) | Q(state=State.DUE)).order_by("pk")
    for duty in known:
        is_stocked = (duty.facility_id, duty.product) in stocked
        if duty.state == State.DUE or (duty.state == State.LAPSED and is_stocked):
            _review(actor, duty)
    listed = {(duty.facility_id, duty.product) for duty in known if duty.year == day.year}
    for facility_id, product in sorted(stocked - listed):
        place = {"facility": lock_one(Facility(pk=facility_id)), "product": product, "year": day.year}
        if not YearlyInspection.objects.filter(**place).exists():
            duty = YearlyInspection(**place, opened_on=day)
            duty.state = State.DUE if uninspected(duty) or not _inspected(duty) else State.DONE
            yearly_inspections.open(actor, duty, State(duty.state).label)


@receiver(order_reported)
def count_the_report(actor: Actor, order: InspectionOrder, **_signal: Any) -> None:
    due = YearlyInspection.objects.filter(facility=order.facility_id, product=order.product, state=State.DUE)
    for duty in due.order_by("pk"):
        _review(actor, duty)


@yearly_inspections.action(
    _("Order an inspection"),
    name="order",
    done=_("Inspection ordered"),
    by=EXCHANGE,
    states=(State.DUE,),
    form=InspectorForm,
    help=_("One for each tank that has not been inspected this year."),
    remedy=put_right_by("inspection-orders/withdraw"),
)
def order_yearly(actor: Actor, duty: YearlyInspection, *, inspector: Participant) -> Reply:
    facility = lock_one(duty.facility)
    if not (tanks := uninspected(duty)):
        raise Refusal(Phrase("No live warrant has goods there."))
    reason = Phrase("The yearly inspection of %(year)s", year=str(duty.year))
    return order_each(actor, facility, duty.product, tanks, inspector, reason)


@yearly_inspections.waits
def _falling_due(duty: YearlyInspection) -> Iterator[Wait]:
    if duty.state == State.DUE:
        label = _("Have the goods in store inspected this year")
        yield Wait(label, None, duty.last_day, order_yearly, otherwise=LAST_RESORT)
