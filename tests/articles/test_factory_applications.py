"""Applying for a pickup, and agreeing on its plan."""

from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from portal.demo.cast import party_of
from portal.demo.goods import see_through
from receipts.agreements.consent import consent
from receipts.agreements.decisions import ask_exchange, impose_plan
from receipts.agreements.hearing import state_case
from receipts.agreements.negotiated import propose_negotiated_pickup
from receipts.agreements.new_plan import propose_plan
from receipts.issues.from_factory import apply_to_issue
from receipts.pickups.application import confirm
from receipts.pickups.models import Pickup
from receipts.scheduling.board import board
from receipts.scheduling.models import Offer
from receipts.scheduling.offers import counter, offer_days, pick_day
from receipts.scheduling.queue import send_schedule
from receipts.warrants.expiry import lock_warrants
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.factories import CONTACT, TONNES, apply, rows, running, warrants_at_mill
from tests.support.pickups import P, last_day_of, send, skip_to
from tests.support.warrants import standing
from toolkit import clock
from toolkit.actors import NotAllowed
from toolkit.clock import DAY
from warehouses.facilities import daily_capacity
from warehouses.facilities.services import add_site, edit_site, set_capacity

APPLICATION = ("RB 32", "WR 32", "HC 33", "SS 34", "AO 33", "BU 38", "BR 32", "SP 31", "OP 31")
OCTOBER_30 = date(2026, 10, 30)


def one_warrant_a_day(world, product):
    terms = {"product": product, "effective_from": clock.today(), "approved": Decimal(100_000)}
    set_capacity(world.exchange, world.mill, **terms, daily=Decimal(TONNES[product]))


def offer(world, pickup, day, **terms):
    offer_days(world.factory, pickup, plan=rows({day: pickup.quantity}), reason="示例", **terms)


@shows_each(
    "pickup_day, last_day, answer_by",
    {
        # The site's notice is 3 days.
        "RB 32": (P, date(2026, 6, 5), date(2026, 6, 10)),
        "WR 32": (P, date(2026, 6, 5), date(2026, 6, 10)),
        "HC 33": (P, date(2026, 6, 5), date(2026, 6, 10)),
        "SS 34": (P, date(2026, 6, 5), date(2026, 6, 10)),
        "AO 33": (P, date(2026, 6, 1), date(2026, 6, 4)),
        "BU 38": (P, date(2026, 5, 25), date(2026, 5, 27)),
        "BU 38 off a Saturday": (date(2026, 8, 10), date(2026, 7, 24), date(2026, 7, 28)),
        "BR 32 on a Saturday": (date(2026, 7, 10), date(2026, 6, 20), date(2026, 6, 24)),
        "SP 31": (P, date(2026, 5, 18), date(2026, 5, 21)),
        "OP 31 on a Saturday": (date(2026, 7, 10), date(2026, 6, 20), date(2026, 6, 24)),
    },
)
def test_the_owner_applies_in_time_and_the_factory_answers(world, product, pickup_day, last_day, answer_by):
    world.go_to(last_day, day_end=False)
    pickup = apply(world, product, day=pickup_day)
    assert last_day_of(world.factory, pickup, "Answer the pickup application") == answer_by
    world.go_to(last_day + DAY, day_end=False)
    with pytest.raises(Refusal, match=f"had to be applied for by {last_day}"):
        apply(world, product, day=pickup_day)
    confirm(world.factory, pickup)
    assert (pickup.state, pickup.pickup_day) == ("confirmed", pickup_day)


@shows(*APPLICATION)
def test_only_a_full_day_lets_the_factory_offer_others_and_it_files_why(world, product):
    one_warrant_a_day(world, product)
    first = apply(world, product)
    with pytest.raises(Refusal, match="within the daily capacity"):
        offer(world, first, P + DAY)
    confirm(world.factory, first)
    second = apply(world, product)
    with pytest.raises(Refusal, match="has 0 t free"):
        confirm(world.factory, second)
    offer(world, second, P + DAY, last_day=P + 3 * DAY)
    assert Offer.visible_to(world.exchange).get().reason == "示例"
    assert any("filed its reason" in text for text in world.notices(world.exchange))
    pick_day(world.owner, second, day=P + 2 * DAY)
    skip_to(world, 2)
    send(world, second, 2, TONNES[product])
    assert (second.state, world.charges(second)) == ("completed", {})


@shows("SS 34")
def test_the_earliest_day_offered_is_within_ten_days(world, product):
    one_warrant_a_day(world, product)
    running(world, product)
    pickup = apply(world, product)
    with pytest.raises(Refusal, match="within 10 days"):
        offer(world, pickup, date(2026, 6, 19))
    offer(world, pickup, date(2026, 6, 18))


@shows_each("is_a_ground", {"AO 33": True, "RB 32": False})
def test_trouble_with_trains(world, product, is_a_ground):
    by_road, by_rail = apply(world, product), apply(world, product, method="rail")
    for pickup in [by_road] if is_a_ground else [by_road, by_rail]:
        with pytest.raises(Refusal, match=r"does not collect by rail|no ground"):
            offer(world, pickup, P + DAY, ground="rail")
    if is_a_ground:
        offer(world, by_rail, P + DAY, ground="rail")


@shows("BR 32", "SP 31", "OP 31")
def test_failing_agreement_goods_leave_in_the_order_applied_for(world, product):
    one_warrant_a_day(world, product)
    first, second = apply(world, product), apply(world, product)
    jump = partial(pytest.raises, Refusal, match=f"{first} comes first for 2026-06-08")
    with jump():
        confirm(world.factory, second)
    offer(world, first, P + 5 * DAY)
    with jump():
        confirm(world.factory, second)
    counter(world.owner, first, plan=rows({P: first.quantity}))
    hearing = ask_exchange(world.owner, second, statement="示例")
    state_case(world.factory, hearing, statement="示例")
    with jump():
        impose_plan(world.exchange, second, plan=rows({P: second.quantity}), reason="示例")
    offer(world, first, P + 5 * DAY)
    pick_day(world.owner, first, day=P + 5 * DAY)
    confirm(world.factory, second)


@shows("RB 32", "WR 32", "HC 33", "SS 34", "AO 33", "BU 38")
def test_elsewhere_the_factory_may_choose_between_rivals(world, product):
    one_warrant_a_day(world, product)
    _first, second = apply(world, product), apply(world, product)
    confirm(world.factory, second)
    assert second.state == "confirmed"


def test_a_schedule_leaves_the_room_of_an_owner_who_is_weighing_an_offer(world):
    one_warrant_a_day(world, "BR")
    first, second = apply(world, "BR"), apply(world, "BR")
    offer(world, first, P + 5 * DAY)
    here = {"facility": world.mill, "product": "BR"}
    reply = send_schedule(world.factory, **here, version=board(world.factory, **here).version, reason="示例")
    assert reply.data == {"confirmed": [], "offered": [], "left": [second.number]}


@shows("RB 28 29 32", "WR 28 29 32", "HC 29 30 33", "SS 30 31 34")
def test_steel_is_picked_up_at_a_published_site_with_its_terms(world, product):
    terms = {
        "name": "示例外库",
        "premium": Decimal(40),
        "minimum": Decimal(2 * TONNES[product]),
        "notice_days": 5,
    }
    new = partial(add_site, world.factory, facility=world.mill, product=product, code="AWAY", **terms)
    with pytest.raises(NotAllowed, match="Only the exchange sets a base site"):
        new()
    with pytest.raises(NotAllowed):
        edit_site(world.factory, world.mill.sites.get(product=product), **terms)
    site = new(is_base=False)
    assert type(site).visible_to(world.owner2).filter(pk=site.pk).exists()
    with pytest.raises(Refusal, match="Choose a site"):
        apply(world, product, site=None)
    with pytest.raises(Refusal, match="hands over at least"):
        apply(world, product, site=site)
    pickup = running(world, product, 2, site=site)
    skip_to(world, 0)
    send(world, pickup, 0, pickup.quantity + 1)
    assert world.charges(pickup) == {"site_premium": 80 * TONNES[product]}


@shows("OP 29")
def test_paper_is_picked_up_where_its_warrants_were_issued_for(world, product):
    new = partial(add_site, world.exchange, facility=world.mill, product=product, name="示例", notice_days=0)
    named, other = new(code="NAMED"), new(code="OTHER")
    issue = apply_to_issue(
        world.factory, facility=world.mill, product=product, owner=party_of(world.owner), count=1, site=named
    )
    see_through(world, issue, world.factory, world.owner)
    with pytest.raises(Refusal, match=r"were issued for.*art\. 29"):
        apply(world, product, warrants=list(issue.warrants.all()), site=other)
    assert apply(world, product, warrants=list(issue.warrants.all()), site=None).site == named


@shows("BU 37")
def test_the_daily_capacity_is_a_minimum_and_changes_only_by_approval(world, product):
    change = daily_capacity.apply_for_daily_capacity(
        world.factory,
        facility=world.mill,
        product=product,
        daily=Decimal(10),
        effective_from=P,
        reason="示例",
    )
    with pytest.raises(NotAllowed):
        daily_capacity.approve(world.factory, change)
    assert world.mill.capacity_on(product, P).daily == 3000
    daily_capacity.approve(world.exchange, change)
    published = type(world.mill.capacity_on(product, P)).visible_to(world.owner2)
    assert published.get(facility=world.mill, product=product, effective_from=P).daily == 10
    pickup = apply(world, product, 2)
    with pytest.raises(Refusal, match=r"10 t free.*art\. 37"):
        confirm(world.factory, pickup)
    confirm(world.factory, pickup, beyond_capacity=True)


@shows("BU 38")
def test_bitumen_is_shipped_day_by_day_from_the_first_of_the_month(world, product):
    one_warrant_a_day(world, product)
    running(world, product)
    pickup = apply(world, product)
    [proposed] = board(world.factory, facility=world.mill, product=product).schedule.rows
    assert proposed["plan"].rows[0]["day"] == date(2026, 6, 1)
    with pytest.raises(Refusal, match=r"start by 2026-06-09.*art\. 38"):
        offer(world, pickup, date(2026, 6, 10))
    offer(world, pickup, date(2026, 6, 9))
    counter(world.owner, pickup, plan=rows({date(2026, 6, 20): 10}))
    confirm(world.factory, pickup)


@shows_each("last", {"BU 36": OCTOBER_30, "OP 30": date(2027, 5, 11)})
def test_no_plan_runs_on_long_after_the_last_day(world, product, last):
    tonnes, far = TONNES[product], last + 585 * DAY
    for plan in (
        {last + DAY: 3 * tonnes},
        {last: 1, far: 3 * tonnes - 1},
        {last: 1, last + DAY: 1, last + 2 * DAY: 3 * tonnes - 2},
    ):
        with pytest.raises(Refusal, match=f"{last}.*R25"):
            apply(world, product, 3, plan=plan)
    pickup = running(world, product, 3, day=last, a_day=1)
    with pytest.raises(Refusal, match=f"{last} at the latest"):
        propose_plan(world.owner, pickup, plan=rows({last + DAY: 3 * tonnes}), terms="示例")
    world.go_to(last + DAY, day_end=False)
    with pytest.raises(Refusal, match="at the latest"):
        propose_plan(world.owner, pickup, plan=rows({far: 3 * tonnes}), terms="示例")
    consent(
        world.factory,
        propose_plan(world.owner, pickup, plan=rows({last + 3 * DAY: 3 * tonnes}), terms="示例"),
    )


def test_an_application_stored_with_a_later_day_is_not_confirmed(world):
    pickup, far = apply(world, "BU"), OCTOBER_30 + 585 * DAY
    pickup.plan.update(day=far)
    Pickup.objects.update(pickup_day=far)
    with pytest.raises(Refusal, match="2026-10-30 at the latest"):
        confirm(world.factory, pickup)


def negotiate(world, warrants):
    plan = rows({clock.today() + DAY: warrants[0].quantity})
    pickup = propose_negotiated_pickup(world.owner, warrants=warrants, plan=plan, terms="示例", **CONTACT)
    consent(world.factory, pickup.agreements.get())


@shows("OP 30")
def test_expired_paper_turns_to_spot_and_is_fetched_as_the_two_agree(world, product):
    warrants = warrants_at_mill(world, product)
    world.go_to("2027-05-12", day_end=False)
    with pytest.raises(Refusal, match="spot"):
        apply(world, product, warrants=warrants, day=date(2027, 6, 1))
    assert [one.state for one in lock_warrants(world.owner, warrants)] == ["spot"]
    negotiate(world, warrants)
    assert standing(warrants, "state") == [("cancelled",)]


@shows("BR 43", "OP 41")
def test_a_negotiated_pickup_cancels_the_warrants(world, product):
    warrants = warrants_at_mill(world, product)
    negotiate(world, warrants)
    assert standing(warrants, "state") == [("cancelled",)]
    with pytest.raises(Refusal, match="has no negotiated pickup"):
        negotiate(world, warrants_at_mill(world, "SP"))


@shows("BR 32", "SP 31", "OP 31")
def test_a_new_plan_takes_no_room_from_one_who_waits(world, product):
    one_warrant_a_day(world, product)
    tonnes, agreed = TONNES[product], running(world, product, 2, day=P + 5 * DAY, a_day=1)
    move = partial(propose_plan, world.factory, agreed, terms="示例")
    apply(world, product, day=P + 5 * DAY)
    proposal = move(plan=rows({P: tonnes, P + 5 * DAY: tonnes}))
    waiting = apply(world, product)
    with pytest.raises(Refusal, match=f"{waiting} comes first for 2026-06-08"):
        consent(world.owner, proposal)
    confirm(world.factory, waiting)


@shows("BR 32")
def test_neither_a_token_load_nor_a_counter_buys_a_place(world, product):
    one_warrant_a_day(world, product)
    later = apply(world, product, 2, day=P + 5 * DAY)
    first, token = apply(world, product), apply(world, product, plan={P - DAY: "0.001", P: "9.999"})
    offer_days(world.factory, later, plan=rows({P + 8 * DAY: 10, P + 9 * DAY: 10}), reason="示例")
    counter(world.owner, later, plan=rows({P - DAY: 10, P: 10}))
    for pickup in (token, later):
        with pytest.raises(Refusal, match="comes first"):
            confirm(world.factory, pickup)
    confirm(world.factory, first)


@shows("BU 36")
def test_new_plans_do_not_walk_the_pickup_day_on(world, product):
    pickup = running(world, product, day=OCTOBER_30)
    move = partial(propose_plan, world.owner, pickup, terms="示例")
    world.go_to("10-31", day_end=False)
    consent(world.factory, move(plan=rows({date(2026, 11, 4): 10})))
    world.go_to("11-05", day_end=False)
    with pytest.raises(Refusal, match=r"cannot be put off again.*art\. 36"):
        move(plan=rows({date(2026, 11, 9): 10}))
