"""Whatever happens, the bills come to what a plain count of each warrant's days gives."""

from collections import Counter
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from portal.demo.cast import party_of
from receipts.storage.models import StorageLine
from receipts.storage.monthly import missed_months, raise_monthly_bills
from receipts.storage.services import raise_interim_bill
from receipts.warrants import journal
from rulebook.errors import Refusal
from tests.support.warrants import stock
from tests.support.world import START
from toolkit.actors import SYSTEM
from warehouses.tariffs.services import set_tariff

END = date(2026, 8, 31)
STEPS = st.lists(
    st.tuples(
        st.sampled_from([0, 0, 1, 3, 8]),
        st.sampled_from(["issue", "sell", "sell", "spot", "cancel", "tariff", "own tariff", "interim"]),
        st.integers(0, 11),
        st.booleans(),
    ),
    min_size=6,
    max_size=13,
)


def days(first, last):
    return [first + timedelta(n) for n in range((last - first).days + 1)]


class Diary:
    """Does each step in the portal, and writes down who is to pay each day of each warrant."""

    def __init__(self, world):
        self.world, self.owners = world, [party_of(world.owner), party_of(world.owner2)]
        self.stored, self.payers, self.prepaid = [], {}, set()
        self.general, self.own = {}, {}

    def step(self, today, kind, n):
        world, ahead = self.world, days(today + timedelta(1), END)
        warrant = self.stored[n % len(self.stored)] if self.stored else None
        if kind.endswith("tariff"):
            since, own = today + timedelta(n * 7 - 60), kind == "own tariff"
            (self.own if own else self.general)[since] = rate = Decimal((n + 1) % 4) / 10
            terms = {"facility": world.depot if own else None, "effective_from": since}
            set_tariff(world.exchange, product="CU", kind="storage", rate=rate, **terms)
        elif kind == "issue" or warrant is None:
            (warrant,) = stock(world)
            self.stored.append(warrant)
            self.payers |= {(warrant, day): warrant.holder_id for day in (today, *ahead)}
        elif kind == "sell":
            buyer = next(owner for owner in self.owners if owner.pk != warrant.holder_id)
            journal.move(world.exchange, [warrant], "Sold", None, holder=buyer)
            self.payers |= {(warrant, day): buyer.pk for day in ahead if (warrant, day) not in self.prepaid}
        elif kind == "spot":
            journal.move(world.exchange, [warrant], "Expired", None, state="spot")
        elif kind == "cancel":
            journal.move(world.exchange, [warrant], "Left", None, **journal.CANCELLED)
            self.stored.remove(warrant)
            for day in ahead:
                del self.payers[warrant, day]
        else:
            terms = {"holder": warrant.holder, "facility": world.depot, "warrants": [warrant]}
            with suppress(Refusal):
                raise_interim_bill(world.exchange, through=today + timedelta(n), **terms)
                self.prepaid |= {(warrant, day) for day in ahead[:n]}

    def rate(self, day):
        for rates in (self.own, self.general):
            if started := [since for since in rates if since <= day]:
                return rates[max(started)]
        return 0

    def owed(self):
        owed = Counter()
        for (warrant, day), payer in self.payers.items():
            owed[payer, day] += warrant.quantity * self.rate(day)
        return {key: amount for key, amount in owed.items() if amount}


def close_months(today):
    for last_day in missed_months(today):
        raise_monthly_bills(SYSTEM.at_end_of(last_day))


@settings(max_examples=25, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(steps=STEPS)
def test_bills_match_a_day_by_day_count(world, steps):
    with transaction.atomic():
        diary, today = Diary(world), START
        for wait, kind, n, day_end in [(0, "tariff", 0, False), *steps]:
            today += timedelta(wait)
            world.go_to(today, day_end=False)
            if day_end:
                close_months(today)
            diary.step(today, kind, n)
        close_months(END + timedelta(1))

        billed = Counter()
        for line in StorageLine.objects.filter(first__lte=END).select_related("bill"):
            for day in days(line.first, min(line.last, END)):
                billed[line.bill.holder_id, day] += line.quantity * line.rate
        assert {key: amount for key, amount in billed.items() if amount} == diary.owed()
        transaction.set_rollback(True)
