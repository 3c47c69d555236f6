"""Goods that fail an ordered inspection are damaged in store, and their warrants are held for a ruling."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from disputes.losses.holds import third_party_of
from disputes.losses.reporting import WHAT_FOLLOWS, StoredWarrantsField, report_loss
from disputes.objections.models import Objection
from exchange.deadlines.periods import TO_ANSWER
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from receipts.store_inspections.models import InspectionOrder
from receipts.store_inspections.orders import goods_failed, orders
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import SYSTEM, Actor
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from warehouses.inspections.models import Inspection

State = InspectionOrder.State


def _unheld(order: InspectionOrder) -> QuerySet[Warrant]:
    return order.warrants.filter(held_under="")


def _hold(actor: Actor, order: InspectionOrder, report: Inspection, warrants: Sequence[Warrant]) -> Reply:
    statement = Phrase(
        "The goods failed an ordered inspection: report %(number)s of %(day)s. %(findings)s",
        number=report.report_number,
        day=report.reported_on,
        findings=report.findings,
    )
    reply = report_loss(actor, warrants=warrants, ground=Objection.Ground.QUALITY, statement=statement)
    order.state = State.HELD
    record(actor, order, reply.message or "")
    return reply


@receiver(goods_failed)
def hold_what_was_tested(order: InspectionOrder, inspection: Inspection, **_signal: Any) -> None:
    """A sample speaks for one tank or slot. Of a whole warehouse's goods, the exchange says which failed."""
    if order.slot and (warrants := list(_unheld(order))):
        _hold(SYSTEM, order, inspection, warrants)
    elif not order.slot:
        text = Phrase(
            "%(product)s at %(facility)s failed an ordered inspection. The report is on each warrant's page. "
            "The exchange will say which warrants are held.",
            product=order.product,
            facility=order.facility,
        )
        told = {party for one in order.warrants for party in (one.holder_id, third_party_of(one)) if party}
        notify(sorted(told), None, text)


class FailedForm(ActionForm):
    warrants = StoredWarrantsField(required=False, help_text=_("Name none for all that were inspected."))

    def prepare(self) -> None:
        self.choices_of("warrants").offer(_unheld(self.subject).select_related("facility"))


@orders.action(
    _("Hold the warrants"),
    name="hold",
    done=_("Damage or loss reported"),
    by=EXCHANGE,
    states=InspectionOrder.FAILURES,
    form=FailedForm,
    danger=True,
    help=WHAT_FOLLOWS,
    remedy=put_right_by("objections/dismiss"),
)
def hold_failed(actor: Actor, order: InspectionOrder, *, warrants: Sequence[Warrant] = ()) -> Reply:
    tested = list(_unheld(order))
    if strangers := sorted(set(warrants) - set(tested), key=lambda one: one.pk):
        message = Phrase("%(warrants)s: not inspected here, or already held.", warrants=name_some(strangers))
        raise Refusal(message, field="warrants")
    if not tested:
        raise Refusal(Phrase("No warrant on these goods is left to hold."))
    return _hold(actor, order, Inspection.objects.get(**about(order)), warrants or tested)


@orders.action(
    _("Hold no warrant"),
    name="close",
    done=_("Closed with no warrant held"),
    by=EXCHANGE,
    states=(State.FAILED,),
    form=ReasonForm,
    help=_("For goods that have left since, or whose warrants are already held."),
    remedy=put_right_by("hold"),
)
def close(actor: Actor, order: InspectionOrder, *, reason: str) -> None:
    order.state = State.CLOSED
    text = Phrase("The exchange holds no warrant after this inspection: %(reason)s", reason=reason)
    notify([order.facility.operator_id], order, text)


@orders.waits
def _awaiting_the_exchange(order: InspectionOrder) -> Iterator[Wait]:
    if order.state == State.FAILED:
        label = _("Say which warrants the failed inspection concerns")
        yield Wait(label, None, TO_ANSWER, hold_failed, otherwise=LAST_RESORT)
