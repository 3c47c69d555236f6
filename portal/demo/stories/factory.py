from datetime import date
from functools import partial

from django.core.files.base import ContentFile
from django.utils.translation import gettext_lazy as _

from disputes.objections.services import file_objection
from portal.demo.cast import BRAND, PRODUCER, Cast, party_of
from portal.demo.goods import sample_of, see_through
from portal.demo.shipments import send_trucks, truck_list, truckloads
from portal.demo.stories.script import Script, tonnes
from receipts.issues.from_factory import apply_to_issue
from receipts.pickups.application import apply_for_pickup, confirm
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.models import Pickup
from receipts.warrants.models import Warrant
from toolkit import clock
from toolkit.actors import Actor
from toolkit.documents import attach

NOTICE = 20
"""Enough days for five working days across any holiday."""
COILS = [tonnes("28.6")] * 31


def issue_at_factory(cast: Cast, owner: Actor, product: str, count: int) -> list[Warrant]:
    issue = apply_to_issue(
        cast.factory,
        facility=cast.mill,
        product=product,
        owner=party_of(owner),
        count=count,
        producer=PRODUCER,
        brand=BRAND,
        grade=sample_of(product).grade,
    )
    see_through(cast, issue, cast.factory, owner)
    return list(issue.warrants.order_by("pk"))


def agree_pickup(
    cast: Cast, owner: Actor, product: str, count: int, first_day: date | None = None, *, a_day: int = 1
) -> Pickup:
    """So many warrants `a_day`."""
    warrants = issue_at_factory(cast, owner, product, count)
    first_day = first_day or clock.today() + NOTICE * clock.DAY
    pickup = apply_for_pickup(
        owner,
        warrants=warrants,
        site=cast.mill.sites.filter(product=product).first(),
        plan=[
            {"day": first_day + n * clock.DAY, "quantity": warrant.quantity * a_day}
            for n, warrant in enumerate(warrants[::a_day])
        ],
        method=Pickup.Method.ROAD,
        collector="示例提货人",
        collector_id="000000000000001234",
        phone="000-0000-0000",
    )
    confirm(cast.factory, pickup)
    return pickup


def _ship(cast: Cast, pickup: Pickup) -> None:
    send_trucks(cast, pickup, truckloads(tonnes(300)))


def owner_comes_late(cast: Cast) -> Script:
    """It ends eleven days ago, so today is one day too late to object."""
    yield 16 + NOTICE
    pickup = agree_pickup(cast, cast.owner, "RB", 3)
    yield 13
    check_in(cast.owner, pickup)
    for days_ago in (13, 12, 11):
        yield days_ago
        _ship(cast, pickup)


def owner_never_comes(cast: Cast) -> Script:
    yield 18 + NOTICE
    agree_pickup(cast, cast.owner2, "RB", 1)


def factory_fails(cast: Cast, product: str, pickup_days_ago: int) -> Script:
    yield pickup_days_ago + NOTICE
    pickup = agree_pickup(cast, cast.owner, product, 3)
    yield pickup_days_ago
    check_in(cast.owner, pickup)
    _ship(cast, pickup)
    yield pickup_days_ago - 9
    _ship(cast, pickup)
    yield pickup_days_ago - 15
    terminate(cast.owner, pickup)


def owner_objects(cast: Cast) -> Script:
    yield 4 + NOTICE
    pickup = agree_pickup(cast, cast.owner, "RB", 1)
    yield 4
    _ship(cast, pickup)
    yield 1
    file_objection(
        cast.owner,
        pickup,
        statement="示例：抽检屈服强度低于标准。",
        inspector=party_of(cast.inspector),
        report_number="示例-001",
        report=ContentFile("示例检验报告（虚构）".encode(), "report.txt"),
    )


def pickup_starts_today(cast: Cast) -> Script:
    yield NOTICE
    agree_pickup(cast, cast.owner, "RB", 3)


def coils_leave_in_a_day(cast: Cast) -> Script:
    """886.6 t for 900: the last warrant is lawfully short, and nobody is late."""
    yield 3 + NOTICE
    pickup = agree_pickup(cast, cast.owner2, "HC", 3, a_day=3)
    yield 3
    check_in(cast.owner2, pickup)
    send_trucks(cast, pickup, COILS)


def coils_wait_to_leave(cast: Cast) -> Script:
    """The weighbridge's list is among its documents, for a visitor to upload."""
    yield NOTICE
    pickup = agree_pickup(cast, cast.owner, "HC", 3, a_day=3)
    yield 0
    check_in(cast.owner, pickup)
    attach(cast.factory, pickup, _("List of trucks"), truck_list(COILS))


def warrants_in_hand(cast: Cast) -> Script:
    yield 5
    for owner, product in ((cast.owner, "RB"), (cast.owner, "AO"), (cast.owner2, "RB")):
        issue_at_factory(cast, owner, product, 3)


STORIES = (
    owner_comes_late,
    owner_never_comes,
    partial(factory_fails, product="RB", pickup_days_ago=20),
    partial(factory_fails, product="AO", pickup_days_ago=30),
    partial(factory_fails, product="AO", pickup_days_ago=16),
    owner_objects,
    pickup_starts_today,
    coils_leave_in_a_day,
    coils_wait_to_leave,
    warrants_in_hand,
)
