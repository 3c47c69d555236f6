"""The exchange orders an inspection of goods in store, and pays for it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q, Sum
from django.dispatch import Signal, receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from exchange.participants.models import Participant, the_exchange
from exchange.products import ProductField
from receipts.store_inspections.models import InspectionOrder, in_store
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm, RecordField
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from warehouses.brands.models import spelling
from warehouses.facilities.models import Facility
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import (
    InspectorForm,
    call_off_unreported,
    concluded,
    inspector_named,
    request_inspection,
)

State = InspectionOrder.State
orders = Process(InspectionOrder, ends=(State.PASSED, State.HELD, State.CLOSED, State.WITHDRAWN))
goods_failed = Signal()
"""Sent with `actor`, the locked `order` and its `inspection`."""
order_reported = Signal()
"""Sent with `actor` and the saved `order`, whatever the result."""


class OrderForm(InspectorForm, ReasonForm):
    field_order = ["facility", "product", "slot", "inspector"]

    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    product = ProductField()
    slot = forms.CharField(
        label=_("Slot or tank"),
        max_length=40,
        required=False,
        help_text=_("Empty for all. Each tank then gets an inspection of its own."),
    )


@orders.start(
    _("Order an inspection"),
    done=_("Inspection ordered"),
    by=EXCHANGE,
    form=OrderForm,
    help=_("Of the quality of goods under live warrants. They can change hands meanwhile."),
    remedy=put_right_by("withdraw"),
)
def order_inspection(
    actor: Actor, *, facility: Facility, product: str, inspector: Participant, reason: str, slot: str = ""
) -> Reply:
    lock_one(facility)
    if facility.kind != Facility.Kind.WAREHOUSE:
        raise Refusal(Phrase("A factory keeps no particular goods under its warrants."), field="facility")
    if not in_store(facility.pk, product, slot).exists():
        raise Refusal(Phrase("No live warrant has goods there."), field="slot" if slot else "product")
    by_the_tank = not slot and rulebook_for(product, actor.day).liquid
    slots = tanks_in_use(facility.pk, product) if by_the_tank else [slot]
    return order_each(actor, facility, product, slots, inspector, reason)


def tanks_in_use(facility_id: int, product: str) -> list[str]:
    written = in_store(facility_id, product).values_list("slot", flat=True).distinct()
    return sorted({spelling(one): one for one in written}.values())


def order_each(
    actor: Actor,
    facility: Facility,
    product: str,
    slots: Sequence[str],
    inspector: Participant,
    reason: str | Phrase,
) -> Reply:
    """The caller has locked the facility. A slot that already awaits a report is passed over."""
    goods = {"facility": facility, "product": product}
    waiting = {
        spelling(one.slot): one for one in InspectionOrder.objects.filter(**goods, state=State.ORDERED)
    }
    if not (free := [slot for slot in slots if spelling(slot) not in waiting]):
        pending = waiting[spelling(slots[0])]
        raise Refusal(Phrase("%(inspection)s still waits for its report.", inspection=pending))
    made = []
    for slot in free:
        order = InspectionOrder(**goods, slot=slot, inspector=inspector, reason=str(reason))
        order.own_reason = reason if isinstance(reason, Phrase) else None
        made.append(orders.open(actor, order, _("Inspector asked")))
        order.remember_warrants()
        request_inspection(
            actor,
            order,
            purpose=Purpose.IN_STORE,
            inspector=inspector,
            owner=the_exchange(),
            quantity=order.warrants.aggregate(total=Sum("weight", default=Decimal(0)))["total"],
            lot=slot,
            earliest_on=actor.day,
        )
        text = Phrase(
            "The exchange has ordered an inspection of goods in your store: %(reason)s", reason=reason
        )
        notify([facility.operator_id], order, text)
    return Reply(made[0], Phrase("Ordered: %(orders)s.", orders=name_some(made)))


@orders.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=EXCHANGE,
    states=(State.ORDERED,),
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, order: InspectionOrder, *, reason: str) -> None:
    call_off_unreported(actor, order, reason)
    order.state = State.WITHDRAWN


@orders.waits
def _awaiting_the_report(order: InspectionOrder) -> Iterator[Wait]:
    """The inspector's worklist has it under the inspection."""
    if order.state == State.ORDERED:
        yield Wait(
            None, order.inspector_id, TO_DO_THE_WORK, otherwise=("withdraw", "inspections/name-inspector")
        )


@receiver(inspector_named)
def follow_the_inspector(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    if inspection.subject_model is InspectionOrder:
        with orders.changing(actor, inspection.subject) as order:
            order.inspector = inspection.inspector


@receiver([concluded, report_corrected])
def follow_the_report(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    if inspection.subject_model is not InspectionOrder:
        return
    with orders.changing(actor, inspection.subject) as order:
        order.reported_on, had_failed = inspection.reported_on, order.state in InspectionOrder.FAILURES
        if order.state == State.ORDERED and order.reported_on:
            order.remember_warrants()
        if inspection.state == Inspection.State.FAILED and had_failed:
            return
        if order.state == State.HELD:
            text = Phrase("As corrected, the goods pass. Rule on the disputes that hold their warrants.")
            notify([the_exchange().pk, order.facility.operator_id], order, text)
        order.state = State(inspection.state)
        record(actor, order, Inspection.State(inspection.state).label)
        if order.state == State.FAILED:
            goods_failed.send(InspectionOrder, actor=actor, order=order, inspection=inspection)
    if order.reported_on:
        order_reported.send(InspectionOrder, actor=actor, order=order)
