"""What a factory must be, and state, to issue warrants."""

from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from portal.demo.cast import BRAND, PRODUCER, party_of
from portal.demo.goods import see_through
from portal.demo.stories.factory import issue_at_factory
from receipts.issues import steps
from receipts.issues.factory_goods import gaps_in
from receipts.issues.from_factory import apply_to_issue
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.factories import under_way
from tests.support.pickups import agree, send, skip_to
from toolkit import clock
from toolkit.actions.action import WrongState
from warehouses.brands.checks import find_brand
from warehouses.brands.models import Listing
from warehouses.brands.services import set_standing
from warehouses.facilities.services import add_site, set_capacity
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import ask_to_lower, dishonour, lower
from warehouses.guarantees.terms import record_net_assets, set_cover_rate


def apply(world, product, **goods):
    return apply_to_issue(
        world.factory, facility=world.mill, product=product, owner=party_of(world.owner), count=1, **goods
    )


def stand(world, product, standing):
    brand = find_brand(product, PRODUCER, BRAND)
    set_standing(world.exchange, brand, standing=standing, effective_from=clock.today())


@shows("RB 15", "WR 15", "HC 15", "SS 15", "AO 15", "BU 15", "BR 15", "SP 15", "OP 15")
def test_only_a_listed_brand_makes_factory_warrants(world, product):
    for names in (
        {"brand": "别的牌"},
        {"producer": "别的厂"},
        {"producer": "别的厂", "brand": BRAND},
        {"brand": PRODUCER},
    ):
        with pytest.raises(Refusal, match=r"not on the exchange's list.*art\. 15"):
            apply(world, product, **names)
    applied, approved = apply(world, product, brand=BRAND), apply(world, product, producer=PRODUCER)
    steps.approve(world.exchange, approved)

    stand(world, product, "removed")
    for step in (
        partial(apply, world, product, producer=PRODUCER, brand=BRAND),
        partial(steps.approve, world.exchange, applied),
        partial(steps.issue_warrants, world.factory, approved),
    ):
        with pytest.raises(Refusal, match=r"Struck off.*art\. 15"):
            step()
    assert not approved.warrants.exists()


@shows("AO 15 32")
def test_alumina_at_a_factory_is_registered_and_of_a_named_grade(world, product):
    with pytest.raises(Refusal, match=r"AO-3.*art\. 15"):
        apply(world, product, grade="AO-3")
    apply(world, product, grade="AO-2", brand=BRAND)
    stand(world, product, "recognised")
    with pytest.raises(Refusal, match=r"must ship registered goods.*art\. 32"):
        apply(world, product, brand=BRAND)


@shows_each(
    "article, stated",
    {
        "RB 30": (30, {"grade", "brand"}),
        "WR 30": (30, {"grade", "brand"}),
        "HC 31": (31, {"grade", "brand"}),
        "SS 32": (32, {"grade", "brand", "size"}),
        "AO 30": (30, {"brand"}),
        "BU 35": (35, set()),
        "BR 30": (30, set()),
        "SP 29": (29, set()),
        "OP 29": (29, {"brand", "pickup site"}),
    },
)
def test_a_factory_applies_first_and_its_gaps_are_listed(world, product, article, stated):
    issue = apply(world, product)
    gaps = [str(gap) for gap in gaps_in(issue)]
    own = {gap.split("state the ")[1].split(" (")[0] for gap in gaps if f"art. {article}" in gap}
    assert own == stated
    assert any("the producer" in gap and "art. 15" in gap for gap in gaps)
    with pytest.raises(WrongState):
        steps.issue_warrants(world.factory, issue)
    see_through(world, issue, world.factory, world.owner)
    assert issue.warrants.get().state == "live"


def test_the_approver_sees_what_was_left_out(world, pages):
    new = partial(pages.do, "factory", "issues", "new", facility="MILL", owner="C001", count=1)
    bare = new(product="SS")
    assert "does not state the grade" in pages.text("exchange", f"{bare}/approve")
    assert pages.read("exchange", bare)["member"] == "M001"
    full = new(product="SS", producer=PRODUCER, brand=BRAND, grade="304", size="2.0×1219 切边")
    assert "does not state" not in pages.text("exchange", f"{full}/approve")
    with pytest.raises(Refused, match="size: For RB this is settled at the pickup"):
        new(product="RB", size="Φ20")
    with pytest.raises(Refused, match="site: Choose a site"):
        new(product="OP", site="MILL-RB")
    add_site(world.exchange, facility=world.mill, product="OP", code="PAPER", name="示例纸库", notice_days=0)
    assert pages.read("exchange", new(product="OP", site="PAPER"))["site"] == "PAPER"


@shows("RB 22", "WR 22", "HC 23", "SS 23", "AO 23", "BU 20", "BR 22", "SP 22", "OP 22")
def test_only_a_factory_that_the_exchange_has_named_issues(world, product):
    apply(world, product)
    set_capacity(world.exchange, world.mill, product=product, effective_from=clock.today(), approved=0)
    with pytest.raises(Refusal, match=f"not approved for {product}"):
        apply(world, product)


@shows_each(
    "issued, last_day",
    {
        "RB 31": ("05-11", date(2026, 11, 7)),
        "WR 31": ("05-11", date(2026, 11, 7)),
        "HC 32": ("05-11", date(2026, 11, 7)),
        "SS 33": ("05-11", date(2027, 5, 6)),
        "AO 31": ("05-11", date(2026, 11, 7)),
        "BU 36 by the cutoff": ("09-15", date(2026, 10, 30)),
        "BU 36 after it": ("09-16", date(2027, 10, 29)),
        "BR 31": ("05-11", date(2027, 6, 30)),
        "SP 30": ("05-11", date(2027, 11, 11)),
        "OP 30": ("05-11", date(2027, 5, 11)),
    },
)
def test_validity_runs_from_the_issue(world, product, issued, last_day):
    world.go_to(issued, day_end=False)
    [warrant] = issue_at_factory(world, world.owner, product, 1)
    assert warrant.valid_through == last_day


def lose_the_letter(world, product):
    """The cover is waived, so that only the letter is wanting."""
    dishonour(world.exchange, Guarantee.objects.get(), reason="示例")
    terms = {"facility": world.mill, "product": product, "effective_from": clock.today(), "waived": True}
    set_cover_rate(world.exchange, **terms)
    return terms


@shows("RB 27", "WR 27", "HC 28", "SS 29")
def test_a_small_factory_needs_a_guarantee_letter(world, product):
    terms = lose_the_letter(world, product)
    assets = partial(record_net_assets, world.exchange, facility=world.mill, as_of=clock.today())
    assets(amount=Decimal("99999999.99"))
    with pytest.raises(Refusal, match="guarantee letter is needed"):
        apply(world, product)
    with pytest.raises(Refusal, match="no letter to waive"):
        set_cover_rate(world.exchange, **terms, letter_waived=True)
    assets(amount=Decimal(100_000_000))
    assert apply(world, product).state == "applied"


@shows("BR 29")
def test_the_exchange_can_waive_the_letter(world, product):
    terms = lose_the_letter(world, product)
    with pytest.raises(Refusal, match=r"unless the exchange waives it.*art\. 29"):
        apply(world, product)
    set_cover_rate(world.exchange, **terms, letter_waived=True)
    assert apply(world, product).state == "applied"


@shows_each(
    "article, tonnes", {"RB 43": (43, 300), "WR 43": (43, 300), "HC 45": (45, 300), "SS 45": (45, 60)}
)
def test_a_guarantee_can_be_lowered_once_warrants_are_cancelled(world, product, article, tonnes):
    world.mill.capacities.exclude(product=product).delete()
    pickup, guarantee = agree(world, product, [1]), Guarantee.objects.get()
    with pytest.raises(Refusal, match=rf"No warrant has been cancelled.*art\. {article}"):
        ask_to_lower(world.factory, guarantee, amount=Decimal(1000))
    skip_to(world, 0)
    send(world, pickup, 0, tonnes)
    ask_to_lower(world.factory, guarantee, amount=Decimal(1000))
    lower(world.exchange, guarantee)
    assert guarantee.amount == 1000


@shows("RB 15")
def test_a_struck_off_brand_gets_in_neither_by_acceptance_nor_unnamed(world, product):
    named, unnamed = apply(world, product, brand=BRAND), apply(world, product)
    steps.approve(world.exchange, named)
    steps.issue_warrants(world.factory, named)
    pickup = under_way(world, product)
    stand(world, product, "removed")
    with pytest.raises(Refusal, match="Struck off"):
        steps.accept(world.owner, named)
    assert "Struck off" in str(next(gaps_in(named)))
    assert "has no brand of RB" in str(next(gaps_in(unnamed)))
    for step in (
        partial(apply, world, product),
        partial(steps.approve, world.exchange, unnamed),
        partial(send, world, pickup, 0, 30),
    ):
        with pytest.raises(Refusal, match=r"has no brand of RB.*art\. 15"):
            step()


def test_with_no_brand_listed_an_unnamed_issue_passes_with_a_warning(world):
    Listing.objects.filter(brand__product="RB").delete()
    issue = apply(world, "RB")
    assert "has no brand of RB" in str(next(gaps_in(issue)))
    steps.approve(world.exchange, issue)
