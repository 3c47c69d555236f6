"""Steps that many tests share, done through either channel."""

from django.core.files.base import ContentFile

from portal.demo import goods
from portal.demo.shipments import particulars
from receipts.pickups.models import Pickup
from tests.support.world import as_day
from warehouses.intake.corrections import correct
from warehouses.intake.models import Arrival


def key_of(path):
    return path.rpartition("/")[2]


def upload(name="report.pdf", content=b"%PDF-1.4 made up"):
    return ContentFile(content, name)


def declare(portal, product="BU", quantity="2000", **inputs):
    usual = {"owner": "C001", "facility": "DEPOT", "expected_on": "2026-06-01"}
    return portal.do("member", "declarations", "new", product=product, quantity=quantity, **usual | inputs)


def make_ready(world, path):
    """Give a bare arrival of goods in tanks all that its warrants need."""
    arrival = Arrival.objects.get(number=key_of(path))
    correct(world.warehouse, arrival, slot="T-1", **goods.register(world, arrival.product))
    goods.clear(world, arrival)
    return path


def see_issue_through(portal, issue, facility, owner="owner"):
    portal.do("exchange", issue, "approve")
    portal.do(facility, issue, "issue")
    portal.do(owner, issue, "accept")
    return sorted(warrant["number"] for warrant in portal.list(owner, "warrants", issue=key_of(issue)))


def factory_warrants(portal, product="RB", count=3, owner="owner"):
    code = {"owner": "C001", "owner2": "C002"}[owner]
    issue = portal.do("factory", "issues", "new", facility="MILL", product=product, owner=code, count=count)
    return see_issue_through(portal, issue, "factory", owner)


def plan_rows(plan):
    return [{"day": as_day(day), "quantity": quantity} for day, quantity in plan.items()]


def apply_for_pickup(portal, warrants, plan, owner="owner", **inputs):
    contact = {"collector": "示例提货人", "collector_id": "000000000000005678", "phone": "000"}
    return portal.do(owner, "pickups", "new", warrants=warrants, plan=plan_rows(plan), **contact | inputs)


def confirmed_pickup(portal, product="RB", owner="owner"):
    """900 t, at 300 t a day from 1 June."""
    warrants = factory_warrants(portal, product, 3, owner)
    site = {"site": f"MILL-{product}"} if product == "RB" else {}
    pickup = apply_for_pickup(portal, warrants, {"06-01": 300, "06-02": 300, "06-03": 300}, owner, **site)
    portal.do("factory", pickup, "confirm")
    return pickup


def ship(portal, world, pickup, day, quantity=300, **inputs):
    world.go_to(day)
    log_shipment(portal, pickup, day, quantity, **inputs)


def log_shipment(portal, pickup, day, quantity=300, user="factory", action="ship", **inputs):
    """Of lawful goods, entered today for any day."""
    usual = particulars(Pickup.objects.get(number=key_of(pickup)), as_day(day))
    portal.do(user, pickup, action, day=as_day(day), quantity=quantity, **usual | inputs)


def states_of_warrants(portal, pickup):
    rows = portal.list("exchange", "warrants", pickup=key_of(pickup), sort="number")
    return [warrant["state"] for warrant in rows]
