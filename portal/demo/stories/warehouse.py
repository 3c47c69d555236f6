from datetime import date
from decimal import Decimal
from typing import Any

from portal.demo.cast import Cast, party_of
from portal.demo.stories.script import Script, tonnes
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.issues.models import Issue
from toolkit import clock
from toolkit.actors import Actor
from warehouses.declarations import services as declarations
from warehouses.declarations.models import Declaration
from warehouses.intake.services import log_arrival


def declare(cast: Cast, product: str, quantity: Decimal, expected_on: date | None = None) -> Declaration:
    return declarations.declare(
        cast.member,
        owner=party_of(cast.owner),
        facility=cast.depot,
        product=product,
        quantity=quantity,
        expected_on=expected_on or clock.today() + 3 * clock.DAY,
    )


def see_through(cast: Cast, issue: Issue, facility: Actor, owner: Actor) -> None:
    steps.approve(cast.exchange, issue)
    steps.issue_warrants(facility, issue)
    steps.accept(owner, issue)


def _take_in(cast: Cast, declaration: Declaration, quantity: Decimal, count: int, **goods: Any) -> None:
    arrival = log_arrival(cast.warehouse, declaration, quantity=quantity, arrived_on=clock.today(), **goods)
    see_through(cast, apply_for_warrants(cast.warehouse, arrival, count=count), cast.warehouse, cast.owner)


def bitumen_comes_in(cast: Cast) -> Script:
    yield 26
    declaration = declare(cast, "BU", tonnes(2000))
    yield 25
    declarations.approve(cast.exchange, declaration)
    yield 22
    _take_in(cast, declaration, tonnes(1940), 194, producer="示例石化有限公司", grade="70号A级", slot="T-01")


def declaration_is_never_used(cast: Cast) -> Script:
    yield 24
    declarations.approve(cast.exchange, declare(cast, "BU", tonnes(1000)))


def declaration_awaits_approval(cast: Cast) -> Script:
    yield 0
    declare(cast, "BU", tonnes(2000))


def rebar_expires(cast: Cast) -> Script:
    """One warrant has turned to spot, and another will as today ends."""
    for days_ago in (55, 50):
        yield days_ago
        declaration = declare(cast, "RB", tonnes(300))
        declarations.approve(cast.exchange, declaration)
        produced = clock.today() - 40 * clock.DAY
        goods = {"producer": "示例东江钢铁有限公司", "brand": "东江", "grade": "HRB400E", "size": "Φ20×9m"}
        _take_in(cast, declaration, tonnes("298.8"), 1, goods_date=produced, slot=f"R-{days_ago}", **goods)


STORIES = (bitumen_comes_in, declaration_is_never_used, declaration_awaits_approval, rebar_expires)
