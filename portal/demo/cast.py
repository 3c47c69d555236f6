"""The demo's participants, users and facilities. All are made up."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from django.contrib.auth.hashers import make_password

from exchange.ledger.reserves import pay_in
from exchange.participants.access import Role
from exchange.participants.models import Participant, User
from exchange.participants.services import add_participant
from rulebook.catalog import product_codes, rulebook_for
from toolkit.actors import Actor
from warehouses.brands.services import register_brand
from warehouses.facilities.models import Facility
from warehouses.facilities.services import add_facility, add_site, set_capacity
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import lodge_guarantee
from warehouses.guarantees.terms import set_cover_rate

# Username, participant code, role and name. 示例 means "example".
PEOPLE = (
    ("member", "M001", Role.MEMBER, "示例期货有限公司"),
    ("owner", "C001", Role.OWNER, "示例甲贸易有限公司"),
    ("owner2", "C002", Role.OWNER, "示例乙建材有限公司"),
    ("warehouse", "W001", Role.WAREHOUSE, "示例仓储有限公司"),
    ("factory", "F001", Role.FACTORY, "示例工业集团有限公司"),
    ("inspector", "I001", Role.INSPECTOR, "示例检验有限公司"),
    ("bank", "B001", Role.BANK, "示例银行"),
)
USERNAMES = ("exchange", "exchange2", *(username for username, *_ in PEOPLE))
PRODUCER, BRAND = "示例生产有限公司", "示例牌"
"""On the list of every product that has one."""
WARRANTS_OF_ROOM = 2000
DAILY_CAPACITY = Decimal(3000)
COVER_A_TONNE = Decimal(100)
GUARANTEE = Decimal(1_000_000_000)


@dataclass(frozen=True)
class Cast:
    exchange: Actor
    exchange2: Actor
    member: Actor
    owner: Actor
    owner2: Actor
    warehouse: Actor
    factory: Actor
    inspector: Actor
    bank: Actor
    depot: Facility
    mill: Facility


def party_of(actor: Actor) -> Participant:
    return actor.user.participant


def assemble(administrator: User) -> Cast:
    exchange = administrator.actor
    actors = {"exchange": exchange, "exchange2": add_user("exchange2", administrator.participant)}
    for username, code, role, name in PEOPLE:
        member = party_of(actors["member"]) if role == Role.OWNER else None
        actors[username] = add_user(
            username, add_participant(exchange, code=code, name=name, role=role, member=member)
        )
    pay_in(exchange, participant=party_of(actors["member"]), amount=Decimal(50_000_000), reference="示例")
    depot = add_facility(
        exchange, operator=party_of(actors["warehouse"]), code="DEPOT", name="示例江湾库", region="上海"
    )
    mill = add_facility(
        exchange, operator=party_of(actors["factory"]), code="MILL", name="示例东江厂库", region="江苏"
    )
    for product in product_codes():
        _approve_for(exchange, product, depot, mill)
    lodge_guarantee(
        exchange,
        facility=mill,
        kind=Guarantee.Kind.LETTER,
        guarantor="示例控股有限公司",
        reference="示例-001",
        amount=GUARANTEE,
        starts_on=exchange.day,
        ends_on=exchange.day + timedelta(days=3650),
    )
    return Cast(**actors, depot=depot, mill=mill)


def add_user(username: str, participant: Participant) -> Actor:
    """With no password yet: hashing one for each user would take most of the demo's start."""
    return User.objects.create(
        username=username, participant=participant, is_manager=True, password="!"
    ).actor


def _approve_for(exchange: Actor, product: str, depot: Facility, mill: Facility) -> None:
    book = rulebook_for(product, exchange.day)
    terms = {
        "product": product,
        "effective_from": exchange.day,
        "approved": book.warrant.quantity * WARRANTS_OF_ROOM,
    }
    set_capacity(exchange, depot, **terms)  # type: ignore[arg-type]
    if book.goods.brands:
        standing = book.goods.brands[0].lists[0]
        register_brand(
            exchange,
            product=product,
            producer=PRODUCER,
            name=BRAND,
            standing=standing,
            effective_from=exchange.day,
        )
    if book.factory:
        set_capacity(exchange, mill, **terms, daily=DAILY_CAPACITY)  # type: ignore[arg-type]
        set_cover_rate(
            exchange, facility=mill, product=product, effective_from=exchange.day, rate=COVER_A_TONNE
        )
        if book.factory.sites:
            name = f"示例东江厂区 ({product})"
            add_site(
                exchange, facility=mill, product=product, code=f"MILL-{product}", name=name, notice_days=3
            )


def set_password(password: str) -> None:
    User.objects.filter(username__in=USERNAMES).update(password=make_password(password))
