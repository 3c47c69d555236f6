"""The day-end reads ahead for many pickups at once. That must change nothing but the number of queries."""

from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from exchange.ledger.models import Entry
from portal.dayend.closing import close_days
from portal.dayend.models import ClosedDay
from portal.seals.sealing import seal_fields
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.models import Pickup, PickupWarrant, ShipmentLine
from receipts.warrants.models import Movement
from tests.support.pickups import P, agree, close_nights, send, skip_to
from toolkit.clock import DAY


def run_night(offset):
    eve = P + (offset - 1) * DAY
    ClosedDay.objects.get_or_create(day=eve, defaults=seal_fields(eve))
    close_days()


def outcome():
    return [
        sorted(rows, key=str)
        for rows in (
            Pickup.objects.values_list("number", "state", "wake_on"),
            PickupWarrant.objects.values_list("warrant", "shipped", "terminated", "closed_on", "ending"),
            ShipmentLine.objects.values_list("shipment", "warrant", "quantity"),
            Movement.objects.values_list("warrant", "sequence", "day", "state"),
            Entry.objects.values_list("subject_key", "day", "amount", "charge__kind"),
        )
    ]


def test_many_missed_nights_in_a_set_end_as_they_do_singly(world):
    absent, ended, short = (agree(world, "BU", [1, 1]) for _pickup in range(3))
    skip_to(world, 0)
    for pickup in (ended, short):
        check_in(world.owner, pickup)
        send(world, pickup, 0, 4)
    skip_to(world, 2)
    terminate(world.owner, ended)
    skip_to(world, 40)
    with transaction.atomic():
        states = [close_nights(pickup).state for pickup in (absent, ended, short)]
        singly = outcome()
        transaction.set_rollback(True)
    assert states[:2] == ["lapsed", "terminated"]
    assert outcome() != singly
    run_night(39)
    assert outcome() == singly


def test_a_night_reads_the_facts_of_all_pickups_together(world):
    for _pickup in range(3):
        agree(world, "BU", [1])
    skip_to(world, 1)
    with CaptureQueriesContext(connection) as queries:
        run_night(0)
    assert set(Pickup.objects.values_list("wake_on", flat=True)) == {P + DAY}
    for table in ("planday", "earlierplan", "dayblame", "shipment"):
        assert sum(f'FROM "receipts_{table}"' in query["sql"] for query in queries) == 1
