"""Zinc delivered with one warrant short, and a tin delivery that is open today."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.core.files.base import ContentFile

from delivery.deliveries.committing import commit, propose
from delivery.deliveries.models import Delivery, Statement
from delivery.deliveries.opening import open_delivery
from delivery.deliveries.tendering import state_intention, tender
from delivery.positions.imports import import_positions
from exchange.calendar.current import calendar
from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from exchange.market.contracts import move_last_trading_day
from portal.demo.cast import BRAND, PRODUCER, Cast, party_of
from portal.demo.stories.script import Script
from receipts.moving_in.importing import import_warrants
from receipts.storage.models import Bill
from receipts.storage.services import raise_interim_bill
from receipts.warrants.models import Warrant
from rulebook.contracts import Contract, last_trading_day, nearest_contract
from toolkit import clock
from toolkit.actors import Actor
from warehouses.facilities.models import Facility
from warehouses.facilities.services import add_facility, set_capacity

HARBOUR = "HARBOUR"


def open_from(staff: Actor, contract: Contract, lots: Mapping[str, int]) -> Delivery:
    """`lots` by participant code, long if positive. Tests call this too."""
    day = last_trading_day(contract, calendar()).value
    rows = [f"{day},{contract},{code},{max(held, 0)},{max(-held, 0)}" for code, held in lots.items()]
    content = "\n".join(["date,contract,participant,long,short", *rows]).encode()
    import_positions(staff, files=[ContentFile(content, f"示例持仓-{contract}.csv")])
    return open_delivery(staff, contract=contract.code)


def _side(delivery: Delivery, actor: Actor) -> Statement:
    return delivery.statements.get(party=actor.party_id)


def _ready_to_deliver(cast: Cast, harbour: Facility, delivery: Delivery, count: int) -> list[Warrant]:
    """The owner's warrants, with storage paid through the last delivery day."""
    product, today = delivery.product, clock.today()
    issued = today - 90 * clock.DAY
    set_capacity(cast.exchange, harbour, product=product, effective_from=today, approved=Decimal(5000))
    rows = ["number,product,facility,holder,issued on,producer,brand,slot"] + [
        f"OLD-{product}-9{n:02d},{product},{HARBOUR},C001,{issued},{PRODUCER},{BRAND},H-{n:02d}"
        for n in range(1, count + 1)
    ]
    import_warrants(cast.exchange, files=[ContentFile("\n".join(rows).encode(), "示例仓单.csv")])
    raise_interim_bill(cast.owner, holder=party_of(cast.owner), facility=harbour, through=delivery.closes_on)
    bills = Bill.objects.filter(facility=harbour).values("number")
    for charge in Charge.objects.filter(bill_number__in=bills, state=Charge.State.UNPAID):
        record_payment(cast.warehouse, charge, amount=charge.outstanding, reference="示例")
    return list(Warrant.objects.filter(facility=harbour, product=product).order_by("pk"))


def _expiring_on(cast: Cast, product: str, day: date) -> Contract:
    """A made-up notice moves the nearest expiry to that day, so that a delivery is open on any date."""
    contract = nearest_contract(product, day - 17 * clock.DAY, calendar())
    if last_trading_day(contract, calendar()).value != day:
        move_last_trading_day(cast.exchange, contract=contract.code, day=day, notice="示例通知 (made up)")
    return contract


def two_deliveries(cast: Cast) -> Script:
    yield 59
    today = clock.today() + 59 * clock.DAY
    tin = _expiring_on(cast, "SN", calendar().add_trading_days(today, -1))
    harbour = add_facility(
        cast.exchange, operator=party_of(cast.warehouse), code=HARBOUR, name="示例临港库", region="上海"
    )
    zinc = nearest_contract("ZN", today - 55 * clock.DAY, calendar())
    yield (today - calendar().add_trading_days(last_trading_day(zinc, calendar()).value, 1)).days
    finished = open_from(cast.exchange, zinc, {"C001": -30, "C002": 20, "M001": 10})
    tender(cast.owner, _side(finished, cast.owner), warrants=_ready_to_deliver(cast, harbour, finished, 5))
    state_intention(cast.owner2, _side(finished, cast.owner2), first=harbour, second=cast.depot)
    yield (today - finished.last_day).days
    propose(cast.exchange, finished)
    commit(cast.exchange, finished.proposals.get())
    yield 0
    running = open_from(cast.exchange, tin, {"C001": -8, "C002": 6, "M001": 2})
    tender(cast.owner, _side(running, cast.owner), warrants=_ready_to_deliver(cast, harbour, running, 4)[:2])
    state_intention(cast.member, _side(running, cast.member), first=harbour)


STORIES = (two_deliveries,)
