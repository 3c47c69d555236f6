"""Where goods may be delivered, and the declaration that lets them in. The tests start on 11 May."""

import pytest

from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive
from tests.support.steps import declare
from warehouses.facilities.services import add_facility

ON_TIME = {"expected_on": "2026-05-26"}


@shows_each(
    "quantity",
    {
        "CU 24": 25,
        "AL 24": 25,
        "ZN 22": 25,
        "PB 22": 25,
        "NI 22": 6,
        "SN 22": 2,
        "AO 23": 300,
        "AD 22": 30,
        "RB 22": 300,
        "WR 22": 300,
        "HC 23": 300,
        "SS 23": 60,
        "AU 22 27": 3000,
        "AG 24": 30,
        "FU 20 23": 1000,
        "BU 20 25": 10,
        "BR 22": 10,
        "RU 24": 10,
        "SP 22": 20,
        "OP 22": 40,
    },
)
def test_goods_go_to_a_listed_warehouse_within_an_approval_of_15_days(world, api, product, quantity):
    """Where a text has no periods of its own, they are those of R7 and R19."""
    add_facility(world.exchange, operator=world.depot.operator, code="OTHER", name="示例他库", region="上海")
    with pytest.raises(Refused, match=f"facility: .*not approved for {product}"):
        declare(api, product, quantity, facility="OTHER")
    declaration = declare(api, product, quantity)
    assert api.read("member", declaration)["decide_by"]["value"] == "2026-05-14"
    with pytest.raises(Refused, match="not possible"):
        arrive(api, declaration, quantity)
    api.do("exchange", declaration, "approve")
    assert api.read("member", declaration)["valid_through"]["value"] == "2026-05-26"
    world.go_to("05-27", day_end=False)
    with pytest.raises(Refused, match="arrived_on: The approval ended on 2026-05-26"):
        arrive(api, declaration, quantity)


@shows("AU 26", "FU 22", "BU 24")
def test_a_client_declares_through_its_member(world, api, product):
    terms = {"owner": "C001", "facility": "DEPOT", "product": product, "quantity": 3000, **ON_TIME}
    with pytest.raises(Refused, match="a member"):
        api.do("owner", "declarations", "new", **terms)
    assert api.read("owner", api.do("member", "declarations", "new", **terms))["state"] == "submitted"


@shows_each("names", {"AU 26": ["brand", "grade"], "BU 24": ["producer", "grade"]})
def test_the_approver_sees_what_a_declaration_leaves_out(world, pages, product, names):
    bare = declare(pages, product, 3000)
    left_out = [row["problem"] for row in pages.read("exchange", bare)["unstated"]]
    assert left_out == [f"The declaration names no {name}." for name in names]
    assert left_out[0] in pages.text("exchange", f"{bare}/approve")
    pages.do("exchange", bare, "return", reason="示例")
    pages.do("member", bare, "resubmit", **dict.fromkeys(names, "示例"))
    assert pages.read("exchange", bare)["unstated"] == []


@shows("AU 27")
def test_the_exchange_names_the_vault(world, api, product):
    vault = add_facility(
        world.exchange, operator=world.depot.operator, code="V2", name="示例二库", region="上海"
    )
    api.do("exchange", vault, "set-capacity", product=product, effective_from="2026-05-11", approved=3000)
    declaration = declare(api, product, 3000)
    api.do("exchange", declaration, "approve", facility="V2")
    assert vault.declarations.get().state == "approved"


@shows_each("room", {"AU 27": 6_000_000, "FU 23": 20_000, "BU 25": 20_000})
def test_an_approval_needs_room(world, api, product, room):
    approved(api, product, room)
    with pytest.raises(Refused, match="free"):
        approved(api, product, 3000)


@shows("FU 22 33")
def test_fuel_oil_is_declared_15_days_ahead_and_by_the_1000_tonnes(world, api, product):
    with pytest.raises(Refused, match=r"expected_on: .*2026-05-26 at the earliest"):
        declare(api, product, 1000, expected_on="2026-05-25")
    with pytest.raises(Refused, match="quantity: Declare at least 1000 t"):
        declare(api, product, "999.999", **ON_TIME)
    assert api.read("member", declare(api, product, 1000, **ON_TIME))["state"] == "submitted"


@shows("FU 23")
def test_the_exchange_can_lengthen_an_approval(world, api, product):
    declaration = approved(api, product, 1000)
    api.do("exchange", declaration, "extend", through="2026-05-29", reason="示例")
    world.go_to("05-29", day_end=False)
    assert str(arrive(api, declaration, 1000).arrived_on) == "2026-05-29"
