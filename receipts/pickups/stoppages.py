"""Which freezes stopped a pickup, and on which days, as its warrants' journal shows them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Max, Min, Q

from receipts.freezes.models import Freeze
from receipts.pickups.models import Pickup
from receipts.warrants.models import Movement, Standstill
from receipts.warrants.standstill import standstills_of
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.clock import DAY


@dataclass(frozen=True)
class Order:
    """One freeze's part in a standstill, whether in force or queued."""

    freeze: Freeze
    first: date
    last: date
    """`date.max` while it lasts."""
    overrun: bool = False
    """Days that it was kept in force beyond its true last day. They count as struck out."""

    @property
    def void(self) -> bool:
        return self.overrun or self.freeze.state == Freeze.State.VOID

    @property
    def author_id(self) -> int:
        """Whoever recorded it or, for an overrun, gave it the later day."""
        true_end = self.freeze.ends_on
        if self.overrun and true_end:
            wrong = self.freeze.history.filter(Q(ends_on__gt=true_end) | Q(ends_on=None)).order_by(
                "history_id"
            )
            if party := wrong.values_list("history_user__participant", flat=True).first():
                return int(party)
        return self.freeze.recorder_id

    @property
    def last_whole_day(self) -> date:
        """Goods may leave on the day of a lifting, but an order runs out only as its last day ends."""
        ran_out = self.freeze.state == Freeze.State.ENDED and self.last == self.freeze.ends_on
        return self.last if ran_out or self.last == date.max else self.last - DAY


def last_line(pickup: Pickup) -> int:
    """Marks a moment, since several standstills can begin and end on one day."""
    lines = Movement.objects.filter(warrant__pickups__pickup=pickup)
    return int(lines.aggregate(last=Max("pk"))["last"])


def orders_in(pickup: Pickup, standstill: Standstill) -> list[Order]:
    kept = standstill.set_aside
    lines = Movement.objects.filter(
        warrant__pickups__pickup=pickup, subject_key__startswith=Freeze.prefix, pk__gte=kept["first_line"]
    )
    if "last_line" in kept:
        lines = lines.filter(pk__lte=kept["last_line"])
    rows = lines.order_by().values_list("subject_key").annotate(Min("day"), Max("day"))
    days = {number: (first, last) for number, first, last in rows}
    orders = []
    for freeze in Freeze.objects.filter(number__in=days).order_by("pk"):
        first, last = days[freeze.number]
        lasts = not standstill.until and freeze.covered.filter(pickups__pickup=pickup).exists()
        last, end = date.max if lasts else last, freeze.ends_on or date.max
        if lasts or last <= end or freeze.state == Freeze.State.VOID:
            orders.append(Order(freeze, first, last))
        else:
            orders += [Order(freeze, first, end)] * (first <= end)
            orders.append(Order(freeze, max(first, end + DAY), last, overrun=True))
    return orders


def frozen_day_problems(pickup: Pickup, day: date) -> Iterator[Problem]:
    """Goods may have left on a freeze's first day, before the order came."""
    for standstill in standstills_of(pickup) if pickup.barred else ():
        for order in orders_in(pickup, standstill):
            if not order.void and order.first < day <= order.last_whole_day:
                message = Phrase(
                    "No goods could leave on %(day)s: the warrants were frozen under %(freeze)s.",
                    day=day,
                    freeze=order.freeze,
                )
                yield Problem(message, "day")
                return
