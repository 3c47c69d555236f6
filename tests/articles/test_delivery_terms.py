"""Each product's delivery. The May contracts last trade on Friday the 15th."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from delivery.deliveries.committing import commit, propose
from delivery.deliveries.tendering import take_back, tender
from delivery.desk.checking import check_positions
from delivery.efp import services as efps
from delivery.handover.models import Settlement
from delivery.positions.models import Position
from exchange.market.contracts import move_last_trading_day
from exchange.market.prices import import_prices
from exchange.participants.models import Participant
from portal.demo.cast import party_of
from portal.demo.stories.deliveries import open_from
from receipts.storage.services import raise_interim_bill, record_bill_payment
from rulebook.catalog import product_codes
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from tests.delivery.deliveries.test_deliveries import charged, finish, opened, side
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.efp import approved, completed, offered, offered_on_documents
from tests.support.invoices import at
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from toolkit.clock import DAY
from warehouses.tariffs.services import set_premium, set_tax_rate

# The last day settles at 1,000. The 13th has no trades, so the last five with trades average 900.
PRICES = ((7, 500, 1), (8, 800, 1), (11, 850, 1), (12, 900, 1), (13, 5000, 0), (14, 950, 1), (15, 1000, 1))
LAST, MEAN = 1000, 900
MADE_UP = {"effective_from": date(2026, 5, 1), "reference": "示例"}


def fit(world, product, count=1, **fields):
    usual = {"bonded": product == "FU", "certified_on": date(2026, 5, 1) if product == "RU" else None}
    return stock(world, product, count, **usual | fields)


def may(product):
    """Fuel oil stops trading a month early, so its June contract is moved to the same day."""
    return "fu2606" if product == "FU" else f"{product.lower()}2605"


def expire(world, product):
    if product == "FU":
        move_last_trading_day(world.exchange, contract="fu2606", day=as_day("05-15"), notice="示例")
    world.go_to("05-18", day_end=False)
    rows = [f"2026-05-{day:02},{may(product)},{price},{volume}" for day, price, volume in PRICES]
    content = "\n".join(["date,contract,settlement,volume", *rows]).encode()
    import_prices(world.exchange, files=[ContentFile(content, "prices.csv")])


@shows_each(
    "lots, quantity, last_day, price",
    {
        "AD 20 21": (3, 30, "05-19", LAST),
        "AG 22 23": (2, 30, "05-19", LAST),
        "AL 20 21": (5, 25, "05-19", LAST),
        "AO 21 22": (15, 300, "05-19", MEAN),
        "AU 24 25 35": (3, 3000, "05-18", MEAN),
        "BR 20 21": (2, 10, "05-19", MEAN),
        "BU 18 19": (1, 10, "05-19", MEAN),
        "CU 20 21": (5, 25, "05-19", LAST),
        "FU 16 17 36": (1, 10, "05-19", MEAN),
        "HC 21 22": (30, 300, "05-19", LAST),
        "NI 20 21": (6, 6, "05-19", LAST),
        "OP 20 21": (1, 40, "05-19", MEAN),
        "PB 20 21": (5, 25, "05-19", LAST),
        "RB 20 21": (30, 300, "05-19", LAST),
        "RU 22 23": (1, 10, "05-19", MEAN),
        "SN 20 21": (2, 2, "05-19", LAST),
        "SP 20 21": (2, 20, "05-19", MEAN),
        "SS 21 22": (12, 60, "05-19", MEAN),
        "WR 20 21": (30, 300, "05-19", LAST),
        "ZN 20 21": (5, 25, "05-19", LAST),
    },
)
def test_the_days_the_price_and_the_cost_of_default(world, product, lots, quantity, last_day, price):
    """Of three warrants due, one is delivered, one fails on the seller's side and one on both."""
    expire(world, product)
    world.stranger("member")
    held = {"C001": -3 * lots, "C002": 2 * lots, "X-MEMBER": lots}
    delivery, [ready, late] = opened(world, may(product), None, last_day, **held), fit(world, product, 2)
    tender(world.owner, side(delivery, "C001"), warrants=[ready])
    world.go_to(as_day(last_day) + DAY, day_end=False)
    with pytest.raises(Refusal, match=f"ended on 2026-{last_day}"):
        tender(world.owner, side(delivery, "C001"), warrants=[late])
    finish(world, delivery, [])
    value = price * quantity
    assert list(Settlement.objects.values_list("buyer__code", "payment")) == [("C002", value)]
    fine, penalty = Decimal(value) * 5 / 100, Decimal(value) * 20 / 100
    assert charged() == [
        ("C001", "exchange", fine),
        ("C001", "owner", penalty),
        ("X-MEMBER", "exchange", fine),
    ]


TAX_PAID_ONLY = [code for code in product_codes() if code not in ("AL", "CU", "FU")]
FACTORIES = ["AO", "BR", "BU", "HC", "OP", "RB", "SP", "SS", "WR"]


@shows(*(f"{product} 13" for product in product_codes()))
def test_which_warrants_go_by_efp_and_until_when(world, product):
    if product == "FU":
        move_last_trading_day(world.exchange, contract="fu2606", day=as_day("05-15"), notice="示例")

    def apply(**fields):
        terms = {"contract": may(product), "buyer": party_of(world.owner2), "price": Decimal(1000)}
        try:
            return efps.apply(world.owner, warrants=fit(world, product, **fields), **terms).state
        except Refusal as refusal:
            return refusal.problems[0].citation.articles or refusal.problems[0].citation.readings

    world.go_to("05-13", day_end=False)
    assert apply() == "offered"
    assert apply(bonded=True) == ((13,) if product in TAX_PAID_ONLY else "offered")
    assert apply(facility=world.mill, valid_through=None) == ("offered" if product in FACTORIES else (13,))
    world.go_to("05-14", day_end=False)
    assert apply() == ("R20",)


@shows_each(
    "lots",
    {"AD 23": 3, "AO 29": 15, "BR 28": 2, "HC 27": 30, "RB 26": 30, "SS 28": 12, "WR 26": 30, "RU 18": 1},
)
def test_goods_must_be_valid_through_the_last_delivery_day(world, product, lots):
    seller = side(opened(world, may(product), C001=-lots, C002=lots), "C001")
    with pytest.raises(Refusal, match="not valid through 2026-05-19"):
        tender(world.owner, seller, warrants=fit(world, product, valid_through=as_day("05-18")))
    tender(world.owner, seller, warrants=fit(world, product, valid_through=as_day("05-19")))
    assert seller.tendered == 1


@shows("AU 13 23", "FU 13 18", *(f"{one} 13" for one in (*TAX_PAID_ONLY, "AL", "CU") if one != "AU"))
def test_who_may_not_deliver(world, product):
    """A natural person is in breach from the close of Monday 8 June. Gold takes no VAT invoice."""
    Participant.objects.filter(code="C001").update(natural_person=True)
    Participant.objects.filter(code="C002").update(handles_invoices=False)
    contract = "fu2607" if product == "FU" else f"{product.lower()}2606"
    days = ("06-22", "06-23") if product == "FU" else ("06-05", "06-08")
    found = []
    for day in days:
        world.go_to(day, day_end=False)
        for actor in (world.owner, world.owner2):
            Position.objects.create(
                day=as_day(day), contract=contract, product=product, participant=party_of(actor), long_lots=60
            )
        findings = [one for one in check_positions(world.exchange).findings if one.check == "eligibility"]
        found.append({one.holder.code: (one.level, one.detail.citation.articles) for one in findings})
    own = (23,) if product == "AU" else ()
    other = {} if product == "AU" else {"C002": ("warning", (18,) if product == "FU" else ())}
    assert found == [{"C001": ("warning", own), **other}, {"C001": ("breach", own), **other}]


@shows_each(
    "bar, lots, penalty",
    {"AU 23": ({"natural_person": True}, 3, 600_000), "FU 18": ({"handles_invoices": False}, 1, 2000)},
)
def test_a_barred_seller_is_closed_out(world, product, bar, lots, penalty):
    Participant.objects.filter(code="C001").update(**bar)
    delivery = opened(world, f"{product}2605", 1000, C001=-lots, C002=lots)
    with pytest.raises(Refusal, match=r"C001 .*art\. (23|18)"):
        tender(world.owner, side(delivery, "C001"), warrants=fit(world, product))
    at(world, "05-18", 15)
    finish(world, delivery, [])
    assert charged() == [("C001", "owner", penalty)]


@shows("AU 25")
def test_gold_is_tendered_by_noon(world):
    delivery, warrants = opened(world, "au2605", 800, C001=-6, C002=6), stock(world, "AU", 2)
    seller = side(delivery, "C001")
    assert "To do by 2026-05-18: Tender warrants for delivery, by 12:00" in world.notices(world.owner)
    at(world, "05-18", 11, 59)
    tender(world.owner, seller, warrants=warrants[:1])
    proposal = propose(world.exchange, delivery).subject
    with pytest.raises(Refusal, match="Nobody is in default before 12:00"):
        commit(world.exchange, proposal)
    at(world, "05-18", 12, 1)
    for step, some in ((tender, warrants[1:]), (take_back, warrants[:1])):
        with pytest.raises(Refusal, match=r"closed at 12:00.*art\. 25"):
            step(world.owner, seller, warrants=some)
    commit(world.exchange, proposal)
    assert (standing(warrants, "holder__code"), charged()) == (
        [("C002",), ("C001",)],
        [("C001", "owner", 480_000)],
    )


@shows("AU 25")
def test_the_seller_of_gold_pays_storage_through_the_delivery_day(api, world):
    api.do(
        "exchange", "tariffs", "new", product="AU", kind="storage", rate="0.001", effective_from="2026-05-11"
    )
    warrants = stock(world, "AU")
    seller = side(opened(world, "au2605", 800, C001=-3, C002=3), "C001")
    with pytest.raises(Refusal, match="storage is not paid through 2026-05-18"):
        tender(world.owner, seller, warrants=warrants)
    bill = raise_interim_bill(world.owner, holder=seller.party, facility=world.depot, through=as_day("05-18"))
    record_bill_payment(world.exchange, bill, amount=Decimal(24))
    tender(world.owner, seller, warrants=warrants)
    assert seller.tendered == 1


@shows("AU 25")
def test_no_seller_defaults_because_the_exchange_opened_after_noon(world):
    at(world, "05-18", 13)
    delivery = open_from(world.exchange, Contract.parse("au2605"), {"C001": -3, "C002": 3})
    tender(world.owner, side(delivery, "C001"), warrants=stock(world, "AU"))
    assert side(delivery, "C001").tendered == 1


@shows_each("lots, payment", {"AU 35 41": (3, 3_000_000), "FU 36 42": (1, 10_000), "ZN 21": (5, 26_250)})
def test_premiums_are_added_unless_the_text_gives_a_formula_without(api, world, product, lots, payment):
    set_premium(world.exchange, product=product, facility=world.depot, amount=Decimal(50), **MADE_UP)
    world.publish_price("fu2607", "05-08", 1000)
    completed(api, fit(world, product), price=1234 if product == "FU" else 1000)
    finish(world, opened(world, f"{product}2605", 1000, C001=-lots, C002=lots), fit(world, product))
    assert list(Settlement.objects.values_list("payment", "through_exchange")) == [(payment, True)] * 2


def set_taxes(world, product):
    for kind, rate in {"vat": 13, "duty": 2, "excise": 10, "import_fees": 96}.items():
        set_tax_rate(world.exchange, product=product, kind=kind, rate=Decimal(rate), **MADE_UP)


@shows("CU 22 23", "AL 22 23")
def test_both_prices_are_published_and_bonded_goods_go_at_the_bonded_one(api, world, product):
    """[(1,000 − 96) ÷ 1.13 − 10] ÷ 1.02 = 774.51, and a premium of 115.26 ÷ 1.13 ÷ 1.02 = 100."""
    assert api.read("bank", f"desk/{may(product)}")["delivery_price"] is None
    expire(world, product)
    assert "No rate of" in api.read("bank", f"desk/{may(product)}")["missing_prices"]
    set_taxes(world, product)
    sheet = api.read("bank", f"desk/{may(product)}")
    prices = [Decimal(sheet[name]["value"]) for name in ("delivery_price", "bonded_delivery_price")]
    assert prices == [1000, Decimal("774.51")]
    set_premium(world.exchange, product=product, facility=world.depot, amount=Decimal("115.26"), **MADE_UP)
    finish(world, opened(world, may(product), None, C001=-5, C002=5), stock(world, product, bonded=True))
    assert Settlement.objects.get().payment == Decimal("21862.75")


@shows("CU 22", "AL 22")
def test_a_bonded_efp_starts_from_the_settlement_before_the_application(api, world, product):
    set_taxes(world, product)
    world.publish_price(f"{product.lower()}2607", "05-08", 1000)
    completed(api, stock(world, product, bonded=True), price=5000)
    assert Settlement.objects.get().price == Decimal("774.51")


@shows("AU 39")
def test_a_gold_efp_is_settled_at_the_exchange_by_two_on_the_next_trading_day(api, world):
    with pytest.raises(Refused, match="through the exchange"):
        offered(api, stock(world, "AU"), route="direct")
    first, second = (approved(api, stock(world, "AU"), price=800) for _each in range(2))
    at(world, "05-12", 13, 59)
    api.do("member", first, "pay")
    at(world, "05-12", 14, 1)
    with pytest.raises(Refused, match="by 14:00 on 2026-05-12"):
        api.do("member", second, "pay")


@shows("BU 21", "FU 41 42")
def test_an_efp_closes_opposite_positions_against_warrants_or_other_documents(api, world, product):
    contract = f"{product.lower()}2607"
    held = {"day": as_day("05-08"), "contract": contract, "product": product}
    Position.objects.create(**held, participant=party_of(world.owner), short_lots=4)
    Position.objects.create(**held, participant=party_of(world.owner2), long_lots=9)
    on_paper = offered_on_documents(api, contract)
    api.do("owner2", on_paper, "join")
    api.do("exchange", on_paper, "approve")
    api.do("owner", approved(api, fit(world, product), price=3500, route="direct"), "release")
    assert (api.read("owner2", on_paper)["quantity"], Settlement.objects.get().payment) == ("30", 35_000)
    with pytest.raises(Refused, match=r"C001 needs 1 lots .* and has 0"):
        approved(api, fit(world, product), route="direct")


@shows("AU 25")
@pytest.mark.parametrize(("opening", "closing"), [((11, 58), 14), ((13, 0), 15)])
def test_a_late_opening_leaves_two_hours_to_tender_gold(world, api, opening, closing):
    at(world, "05-18", *opening)
    delivery = open_from(world.exchange, Contract.parse("au2605"), {"C001": -3, "C002": 3})
    api.do("exchange", delivery, "publish-price", price=800, notice="示例")
    at(world, "05-18", closing - 1, 59)
    with pytest.raises(Refusal, match=f"Nobody is in default before {closing}:00"):
        finish(world, delivery, [])
    at(world, "05-18", closing, 1)
    finish(world, delivery, [])
    assert charged() == [("C001", "owner", 480_000)]


def test_a_warning_after_the_last_day_to_close_says_that_it_has_passed(world):
    Participant.objects.filter(code="C002").update(natural_person=True)
    held = {"day": as_day("05-11"), "contract": "sn2605", "product": "SN", "long_lots": 4}
    Position.objects.create(**held, participant=party_of(world.owner2))
    world.go_to("05-12")
    assert "in breach since the close of 2026-05-08" in world.notices(world.owner2)[-1]
