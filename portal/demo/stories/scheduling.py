from datetime import date
from decimal import Decimal

from django.core.files.base import ContentFile

from portal.demo.cast import DAILY_CAPACITY, Cast
from portal.demo.stories.factory import NOTICE, agree_pickup, issue_at_factory
from portal.demo.stories.script import Script, tonnes
from receipts.agreements.consent import consent
from receipts.agreements.filed import file_agreement
from receipts.agreements.negotiated import propose_negotiated_pickup
from receipts.pickups.application import apply_for_pickup
from receipts.pickups.models import Pickup
from receipts.scheduling.offers import offer_days
from toolkit import clock
from toolkit.actors import Actor

CONTACT = {
    "method": Pickup.Method.ROAD,
    "collector": "示例提货人",
    "collector_id": "000000000000001234",
    "phone": "000-0000-0000",
}


def _apply(cast: Cast, owner: Actor, count: int, day: date) -> Pickup:
    warrants = issue_at_factory(cast, owner, "HC", count)
    plan = [{"day": day, "quantity": sum(warrant.quantity for warrant in warrants)}]
    return apply_for_pickup(
        owner, warrants=warrants, site=cast.mill.sites.get(code="MILL-HC"), plan=plan, **CONTACT
    )


def three_want_one_day(cast: Cast) -> Script:
    """One has been offered other days. The board proposes a schedule for the other two."""
    yield 1
    day, over_half = clock.today() + 8 * clock.DAY, int(DAILY_CAPACITY / 300) // 2 + 1
    _apply(cast, cast.owner, over_half, day)
    _apply(cast, cast.owner2, over_half, day)
    offer_days(
        cast.factory,
        _apply(cast, cast.owner, 1, day),
        plan=[{"day": day + 2 * clock.DAY, "quantity": tonnes(300)}],
        last_day=day + 4 * clock.DAY,
        reason="示例：当日申请量超出日发货量。",
    )


def rubber_on_their_own_terms(cast: Cast) -> Script:
    yield 1
    [warrant] = issue_at_factory(cast, cast.owner, "BR", 1)
    plan = [{"day": clock.today() + 5 * clock.DAY, "quantity": warrant.quantity}]
    propose_negotiated_pickup(
        cast.owner, warrants=[warrant], plan=plan, terms="示例：厂库送货到厂。", **CONTACT
    )


def lapse_settled_by_agreement(cast: Cast) -> Script:
    yield 19 + NOTICE
    pickup = agree_pickup(cast, cast.owner2, "SS", 1)
    yield 2
    agreement = file_agreement(
        cast.owner2,
        pickup,
        terms="示例：滞纳金减半，仓单退回货主。",
        document=ContentFile("示例协议（虚构）".encode(), "agreement.txt"),
        ending="return",
        lapse_fee=Decimal(1050),
    )
    consent(cast.factory, agreement)


STORIES = (three_want_one_day, rubber_on_their_own_terms, lapse_settled_by_agreement)
