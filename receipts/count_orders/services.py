"""The exchange orders a stock count. Only a whole count, or the exchange itself, ends the order."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Max, Q
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY
from exchange.participants.models import the_exchange
from exchange.products import ProductField
from receipts.count_orders.models import CountOrder
from receipts.counts.models import StockCount
from receipts.counts.services import CountForm, send_count
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import DO_IT_AGAIN, ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor, current_actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import DayField, ReasonForm, RecordField
from toolkit.timeline import record
from warehouses.facilities.models import Facility

State = CountOrder.State
orders = Process(CountOrder, ends=(State.COMPLETED, State.WITHDRAWN))
ORDERED = (State.ORDERED,)


class CountOrderForm(ReasonForm):
    field_order = ["facility", "product", "due_on"]

    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    product = ProductField()
    due_on = DayField(label=_("Last day"), required=False, help_text=_("If empty, in five working days."))


@orders.start(
    _("Order a stock count"),
    done=_("Count ordered"),
    by=EXCHANGE,
    form=CountOrderForm,
    remedy=put_right_by("withdraw", "move-last-day"),
)
def order_count(
    actor: Actor, *, facility: Facility, product: str, reason: str, due_on: date | None = None
) -> CountOrder:
    if not lock_one(facility).capacities.filter(product=product).exists():
        message = Phrase("%(facility)s is not approved for %(product)s.", facility=facility, product=product)
        raise Refusal(message, field="product")
    if same := CountOrder.objects.filter(facility=facility, product=product, state=State.ORDERED).first():
        raise Refusal(Phrase("%(order)s still waits for this count.", order=same), field="product")
    due_on = due_on or calendar().add_working_days(actor.day, TO_DECIDE.working_days)
    _require_not_passed(actor, due_on)
    after = StockCount.objects.aggregate(last=Max("pk", default=0))["last"]
    return CountOrder.objects.create(
        facility=facility, product=product, reason=reason, due_on=due_on, after=after
    )


def _require_not_passed(actor: Actor, due_on: date) -> None:
    if due_on < actor.day:
        raise Refusal(Phrase("%(day)s has already passed.", day=due_on), field="due_on")


class WholeCountForm(CountForm):
    facility = product = partial = None  # type: ignore[assignment]

    def prepare(self) -> None:
        self.fields["pasted"].widget.attrs |= {"rows": 6, "data-scanned": True}


@orders.action(
    _("Send the count"),
    name="count",
    done=_("Count sent"),
    by=THE_FACILITY | EXCHANGE,
    states=ORDERED,
    form=WholeCountForm,
    help=_("It must cover every slot. Exchange staff enter here what they have counted themselves."),
    remedy=put_right_by("stock-counts/withdraw"),
)
def answer(actor: Actor, order: CountOrder, **sheet: Any) -> StockCount:
    count = send_count.run(actor, facility=order.facility, product=order.product, **sheet)
    record(actor, count, Phrase("Reconciled, as ordered under %(order)s", order=order))
    send_count.process.refresh(count, actor.day)
    order.refresh_from_db()
    return count


@receiver(post_save, sender=StockCount)
def follow_the_counts(instance: StockCount, **_signal: Any) -> None:
    """A count answers an order however it was sent. If it is withdrawn, the order is open again."""
    actor, alike = current_actor(), {"facility": instance.facility_id, "product": instance.product}
    standing = StockCount.objects.filter(**alike, partial=False).exclude(state=StockCount.State.WITHDRAWN)
    for given in CountOrder.objects.filter(Q(state=State.ORDERED) | Q(count=instance), **alike).order_by(
        "pk"
    ):
        count = standing.filter(pk__gt=given.after).order_by("pk").first()
        if count != given.count:
            with orders.changing(actor, given) as order:
                _take(actor, order, count)


def _take(actor: Actor, order: CountOrder, count: StockCount | None) -> None:
    order.state, order.count = State.COMPLETED if count else State.ORDERED, count
    if count:
        text = Phrase(
            "Counted under %(count)s. Differences: %(found)s", count=count, found=count.difference_count
        )
    else:
        text = Phrase("The count was withdrawn, so the order is open again.")
    record(actor, order, text)
    notify({the_exchange().pk, order.facility.operator_id} - {actor.party_id}, order, text)


class LastDayForm(ReasonForm):
    field_order = ["due_on"]

    due_on = DayField(label=_("New last day"))


@orders.action(
    _("Move the last day"),
    done=_("Last day moved"),
    by=EXCHANGE,
    states=ORDERED,
    form=LastDayForm,
    remedy=DO_IT_AGAIN,
)
def move_last_day(actor: Actor, order: CountOrder, *, due_on: date, reason: str) -> None:
    _require_not_passed(actor, due_on)
    order.due_on = due_on


@orders.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=EXCHANGE,
    states=ORDERED,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, order: CountOrder, *, reason: str) -> None:
    order.state = State.WITHDRAWN
    text = Phrase("The count is no longer needed: %(reason)s", reason=reason)
    notify([order.facility.operator_id], order, text)


@orders.waits
def _waits(order: CountOrder) -> Iterator[Wait]:
    if order.state == State.ORDERED:
        label, ways = _("Count the stock, as the exchange has ordered"), ("count", "suspensions/new")
        yield Wait(label, order.facility.operator_id, order.due_on, answer, otherwise=ways)
