"""A pickup's plans as they would be without the freezes that were struck out.

They are gone through again from the first, so the order of the striking out does not matter. The loads stay
as they are, and count against whichever plan then governs their day.
"""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from math import inf

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from receipts.agreements.after_a_freeze import first_day_after, plan_from
from receipts.agreements.consent import set_proposal_aside
from receipts.pickups.models import Pickup
from receipts.pickups.settlement import announce, settle
from receipts.pickups.stoppages import Order, orders_in
from receipts.scheduling.plans import Plan
from receipts.warrants.models import Standstill
from receipts.warrants.standstill import standstills_of
from rulebook.pickup import window_end
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.clock import DAY


@dataclass
class Term:
    """A plan, with what the owner did under it."""

    plan: Plan
    arrived_on: date | None
    lodged_on: date | None
    days_given_back: int
    through: date = date.max
    frozen_on: date | None = None
    restored: bool = False

    @property
    def pickup_day(self) -> date:
        return min(self.plan)


@dataclass
class Break:
    """A standstill, an agreed new plan, or both a standstill and the plan that followed it."""

    since: date
    standstill: Standstill | None
    replaced: Term | None = None
    following: Term | None = None


def undo_void_freezes(actor: Actor, pickup: Pickup) -> bool:
    """On a locked pickup. Whether its plans changed, in which case both sides are told and it is settled."""
    pickup.read_afresh()
    first, breaks = _history(pickup)
    rewrite = _Rewrite(actor, pickup, first)
    for one, later in zip(breaks, [*(one.since for one in breaks[1:]), date.max], strict=False):
        rewrite.take(one, later)
    if not rewrite.changed:
        return False
    rewrite.save()
    set_proposal_aside(actor, pickup, _("a change to a freeze"))
    text = _(
        "The freeze was struck out. Plans, check-ins and any termination stand as they would without it."
    )
    announce(actor, pickup, text)
    if pickup.days_given_back:
        days = Phrase(
            "The barred days are given back: the window ends on %(day)s.", day=pickup.window_end.value
        )
        announce(actor, pickup, days)
    settle(actor, pickup, agreed=True)
    if rewrite.current.restored:
        _give_time_to_terminate(actor, pickup)
    return True


def _history(pickup: Pickup) -> tuple[Term, list[Break]]:
    rows, standstills = list(pickup.earlier_plans.all()), standstills_of(pickup)
    terms = [
        Term(row.plan, row.arrived_on, row.lodged_on, row.days_given_back, row.through, row.frozen_on)
        for row in rows
    ]
    days = pickup.plan.filter(day__gt=rows[-1].through if rows else date.min)
    plan = dict(days.values_list("day", "quantity"))
    terms.append(Term(plan, pickup.arrived_on, pickup.termination_lodged_on, pickup.days_given_back))
    causes = {one.set_aside.get("replaced"): one for one in standstills}
    breaks: list[tuple[date, float, Break]] = [
        (row.through, row.pk, Break(row.through + DAY, causes.get(row.pk), terms[index], terms[index + 1]))
        for index, row in enumerate(rows)
    ]
    breaks += [
        (one.since, inf, Break(one.since, one)) for one in standstills if "replaced" not in one.set_aside
    ]
    return terms[0], [one for *_order, one in sorted(breaks, key=lambda entry: entry[:2])]


class _Rewrite:
    def __init__(self, actor: Actor, pickup: Pickup, first: Term) -> None:
        self.actor, self.pickup, self.changed = actor, pickup, False
        self.current = replace(first)
        self.worked_to = first
        """The plan that the two sides were shown at the time."""
        self.earlier: list[tuple[Term, Standstill | None]] = []
        self.dropped: list[Standstill] = []

    def take(self, one: Break, next_break: date) -> None:
        self.worked_to = one.following or self.worked_to
        if one.standstill:
            if one.following or self.current.restored:
                self._take_standstill(one, one.standstill, next_break)
        elif self.current.restored and self.current.lodged_on and self._window_end() < one.since:
            self._go_on(one)
        else:
            self._replace(one, one.since - DAY, None)

    def _take_standstill(self, one: Break, standstill: Standstill, next_break: date) -> None:
        orders = orders_in(self.pickup, standstill)
        real = [order for order in orders if not order.void]
        if len(real) < len(orders):
            # One that was over before the plan began would have let it stand.
            real = [order for order in real if order.last >= self.current.pickup_day]
        real_since = max(min((order.first for order in real), default=date.max), one.since)
        real_until = max((order.last for order in real), default=date.min)
        if one.since < real_since:
            # Until the following plan began, both sides had reason to think that nothing was due.
            until = self.worked_to.pickup_day - DAY if one.following else standstill.until or date.max
            last = min(self.actor.day, until, next_break - DAY, real_since - DAY)
            if not self._excuse(orders, one.since, last):
                self._replace(one, one.since - DAY, None)
                return
        closed = self.current.restored and self._window_end() < real_since
        too_soon = self.current.restored and real_until < self.current.pickup_day
        if not real or closed or too_soon:
            self._go_on(one)
            standstill.set_aside["plan_stands"] = closed and bool(real)
            return
        self._replace(one, real_since - DAY, min(order.first for order in real))
        if standstill.until and real_until < standstill.until:
            self._follow_sooner(standstill, orders, real_until, next_break)

    def _window_end(self) -> date:
        term = self.current
        return window_end(self.pickup.book, term.pickup_day).value + term.days_given_back * DAY

    def _excuse(self, orders: list[Order], first: date, last: date) -> bool:
        """Put right the days lost to void freezes. False if the plan had not begun, and the exchange's slip
        cost the factory its first day: a plan with fresh notice then does the least harm.
        """
        term, factory = self.current, self.pickup.facility.operator_id
        start, end = max(first, term.pickup_day), max(order.last for order in orders)
        slips = [order for order in orders if order.void and order.author_id != factory]
        days = (start + count * DAY for count in range((last - start).days + 1))
        given = [day for day in days if any(one.first <= min(day, end) <= one.last for one in slips)]
        if term.pickup_day in given and not self._came_before(first):
            return False
        self.changed = term.restored = True
        self.pickup.barred = [*self.pickup.barred, [str(first), str(last)]]
        if start <= min(self.actor.day, max(last, first), self._window_end()):
            term.arrived_on = min(term.arrived_on or start, start)
        if given and given[0] <= self._window_end():
            if term.pickup_day < given[0]:
                term.days_given_back += len(given)
            term.plan = {day + (day >= given[0]) * len(given) * DAY: due for day, due in term.plan.items()}
        return True

    def _came_before(self, day: date) -> bool:
        arrived_on = self.current.arrived_on
        return bool(arrived_on and arrived_on <= day)

    def _go_on(self, one: Break) -> None:
        """The plan is not replaced after all, and takes over what the owner did under the next."""
        self.changed = self.current.restored = True
        if one.following:
            term, later = self.current, one.following
            term.arrived_on = min(filter(None, (term.arrived_on, later.arrived_on)), default=None)
            term.lodged_on = term.lodged_on or later.lodged_on
        if one.standstill:
            self.dropped.append(one.standstill)

    def _replace(self, one: Break, through: date, frozen_on: date | None) -> None:
        term = replace(self.current, through=through, frozen_on=frozen_on)
        if not one.following:
            # These may have been taken over from the plan that now follows after all.
            term.arrived_on, term.lodged_on = (
                day if day and day <= one.since else None for day in (term.arrived_on, term.lodged_on)
            )
        self.changed |= not one.replaced or (one.replaced.through, one.replaced.frozen_on) != (
            through,
            frozen_on,
        )
        self.earlier.append((term, one.standstill))
        self.current = replace(self.worked_to)
        if one.standstill and not one.following:
            one.standstill.set_aside["postponed_to"] = str(self.current.pickup_day)

    def _follow_sooner(
        self, standstill: Standstill, orders: list[Order], ended_on: date, until: date
    ) -> None:
        """The factory's own void freeze had outlasted the real one, and so put off the plan that followed."""
        kept, term, last = standstill.set_aside, self.current, max(order.last for order in orders)
        own = all(o.author_id == self.pickup.facility.operator_id for o in orders if o.last == last)
        if own and kept.get("postponed_to") == str(term.pickup_day) and kept.get("followed") != str(ended_on):
            relied_through = min(self.actor.day, term.pickup_day - DAY, until - DAY)
            left = sum(term.plan.values(), Decimal(0))
            term.plan = plan_from(self.actor, self.pickup, first_day_after(self.pickup, ended_on), left)
            kept |= {"postponed_to": str(term.pickup_day), "followed": str(ended_on)}
            self._excuse([order for order in orders if order.last == last], ended_on + DAY, relied_through)

    def save(self) -> None:
        pickup, after = self.pickup, date.min
        pickup.earlier_plans.all().delete()
        days: Plan = {}
        for term, standstill in self.earlier:
            row = pickup.earlier_plans.create(
                quantities={str(day): str(quantity) for day, quantity in term.plan.items()},
                through=term.through,
                arrived_on=term.arrived_on,
                lodged_on=term.lodged_on,
                days_given_back=term.days_given_back,
                frozen_on=term.frozen_on,
            )
            days |= {day: quantity for day, quantity in term.plan.items() if after < day <= term.through}
            after = term.through
            if standstill:
                standstill.set_aside["replaced"] = row.pk
                standstill.save()
        for standstill in self.dropped:
            kept = standstill.set_aside
            standstill.set_aside = {name: kept[name] for name in kept.keys() - {"replaced", "postponed_to"}}
            standstill.save()
        term = self.current
        pickup.plan.all().delete()
        for day, quantity in sorted((days | term.plan).items()):
            pickup.plan.create(day=day, quantity=quantity)
        pickup.pickup_day, pickup.arrived_on = term.pickup_day, term.arrived_on
        pickup.termination_lodged_on, pickup.days_given_back = term.lodged_on, term.days_given_back


def _give_time_to_terminate(actor: Actor, pickup: Pickup) -> None:
    last_day = calendar().add_working_days(actor.day, TO_ANSWER.working_days)
    if not pickup.termination_lodged_on and last_day > pickup.terminate_by.value:
        pickup.may_terminate_through = last_day
        if pickup.state in Pickup.RUNNING:
            announce(actor, pickup, Phrase("The owner may lodge termination through %(day)s.", day=last_day))
