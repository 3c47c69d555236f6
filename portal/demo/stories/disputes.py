"""One dispute of each sort, at different stages, so that the admin's queue has an order."""

from decimal import Decimal

from django.core.files.base import ContentFile

from disputes.blame.services import contest_blame
from disputes.complaints.services import complain
from disputes.mediation.services import ask_for_mediation
from disputes.objections.evidence import answer, ask_for_more
from disputes.rulings.services import uphold_in_part
from portal.demo.cast import Cast, party_of
from portal.demo.goods import arrive, declare, make_warrants, weight_of
from portal.demo.shipments import send_trucks, truckloads
from portal.demo.stories.factory import NOTICE, agree_pickup, issue_at_factory
from portal.demo.stories.script import Script
from receipts.pickups.attendance import check_in
from toolkit import clock
from warehouses.declarations.services import approve


def _paper(name: str) -> ContentFile[bytes]:
    return ContentFile("示例证据 Made-up evidence.".encode(), name)


def factory_contests_the_blame(cast: Cast) -> Script:
    """`exchange` has proposed a ruling, which waits for `exchange2`."""
    yield 8 + NOTICE
    pickup = agree_pickup(cast, cast.owner2, "RB", 2)
    yield 8
    check_in(cast.owner2, pickup)
    yield 5
    send_trucks(cast, pickup, truckloads(Decimal(600)))
    yield 4
    days = [str(pickup.pickup_day + later * clock.DAY) for later in (0, 1)]
    case = contest_blame(
        cast.factory,
        pickup,
        days=days,
        statement="示例：货已备好，车辆未到。",
        evidence=[_paper("gate-log.txt")],
    )
    yield 2
    answer(cast.owner2, case, statement="示例：首日车辆在厂等候一整天。", evidence=[_paper("drivers.txt")])
    yield 1
    uphold_in_part(cast.exchange, case, reason="示例：门禁记录显示仅第二日无车到厂。", days=days[1:])


def fuel_oil_goes_to_mediation(cast: Cast) -> Script:
    yield 22
    declaration = declare(cast, "FU", Decimal(1000), owner=cast.owner2)
    yield 20
    approve(cast.exchange, declaration)
    yield 7
    warrants = make_warrants(cast, arrive(cast, declaration, weight_of("FU", 100)), 100, cast.owner2)
    yield 3
    case = ask_for_mediation(
        cast.owner2,
        claimant=party_of(cast.owner2),
        product="FU",
        facility=cast.depot,
        arose_on=clock.today() - 2 * clock.DAY,
        statement="示例：双方对罐内计量有分歧。",
        talks_failed=True,
        warrants=warrants[:2],
    )
    yield 1
    reply_by = clock.today() + 4 * clock.DAY
    ask_for_more(cast.exchange, case, side="respondent", question="示例：请提供计量记录。", reply_by=reply_by)


def bags_are_torn(cast: Cast) -> Script:
    yield 2
    warrants = issue_at_factory(cast, cast.owner2, "AO", 1)
    complain(cast.owner2, goods=warrants, ground="packaging", statement="示例：三个包装袋破损。")


STORIES = (factory_contests_the_blame, fuel_oil_goes_to_mediation, bags_are_torn)
