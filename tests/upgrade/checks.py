"""What today's code must make of a release's data. This runs inside the upgraded installation.

Each check's changes are undone, and the books must balance after it.
"""

from decimal import Decimal

from django.conf import settings
from django.db import transaction
from django.db.models import Sum
from django.test import Client

from exchange.participants.models import User
from exchange.participants.tokens import create_token
from portal.dayend.closing import close_days
from portal.demo.cast import USERNAMES
from portal.demo.shipments import particulars
from portal.verification import differences
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants, apply_on_declaration
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import log_shipment
from receipts.warrants.models import Warrant
from tests.upgrade.releases import RELEASES
from toolkit import clock
from toolkit.web.resources import RESOURCES
from warehouses.intake.models import Arrival
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece

CHECKS = []


def check(*commits):
    """With no commits, for every installation. With some, for their migrated databases alone, since a
    restored copy is shown to hold the same rows.
    """
    return lambda function: CHECKS.append((commits, function))


def run(commit, *, restored):
    settings.ALLOWED_HOSTS, settings.USER_REQUESTS_A_MINUTE = ["testserver"], 0
    for commits, function in CHECKS:
        if not commits or (commit in commits and not restored):
            with transaction.atomic():
                function()
                assert differences() == [], function.__name__
                transaction.set_rollback(True)
            print(function.__name__)


def actor(username):
    return User.objects.get(username=username).actor


def browser(username):
    client = Client()
    client.force_login(User.objects.get(username=username))
    return client


def opened(client, url):
    response = client.get(url)
    assert response.status_code == 200, (url, response.status_code)
    return response


@check()
def every_home_page_opens():
    for username in USERNAMES:
        opened(browser(username), "/")


@check()
def every_list_opens():
    exchange, pages = actor("exchange"), browser("exchange")
    api = Client(headers={"Authorization": f"Bearer {create_token(exchange, name='test').secret}"})
    for model in RESOURCES:
        records = model.visible_to(exchange)
        opened(pages, f"/{model.slug}/")
        assert bool(opened(api, f"/api/v1/{model.slug}/").json()["results"]) == records.exists(), model


@check(*RELEASES)
def a_record_in_each_state_opens():
    exchange, pages = actor("exchange"), browser("exchange")
    for model in RESOURCES:
        for record in {getattr(one, "state", ""): one for one in model.visible_to(exchange)}.values():
            opened(pages, record.get_absolute_url())


@check("003a396")
def a_pickup_served_load_by_load_stands_and_can_be_finished():
    pickup = Pickup.objects.get(shipments__vehicle="示例旧1")
    with clock.pretend(clock.now() + clock.DAY):
        close_days()
        assert [item.warrant.state for item in pickup.items_in_order()] == ["cancelled", "cancelled", "live"]
        day = pickup.pickup_day + clock.DAY
        log_shipment(actor("factory"), pickup, day=day, quantity=Decimal(300), **particulars(pickup, day))
    assert pickup.state == "completed"
    assert [item.shipped for item in pickup.items_in_order()] == [292, 292, 300]


@check("003a396")
def every_piece_has_its_days_and_its_standing():
    assert not Piece.objects.filter(stocked_on=None).exclude(arrival__state="void").exists()
    assert not Piece.objects.filter(in_stock=False, left_on=None).exclude(arrival__state="void").exists()
    assert not Piece.objects.filter(in_stock=True).exclude(left_on=None).exists()
    assert not Piece.objects.exclude(arrival=None).filter(listed=None).exists()
    found = Piece.objects.filter(arrival__slot__in=("taken-out", "void", "applied", "issued"))
    assert set(found.values_list("arrival__slot", "standing", "in_stock")) == {
        ("taken-out", "loose", True),
        ("taken-out", "undeliverable", False),
        ("void", "loose", False),
        ("applied", "applied", True),
        ("issued", "warranted", True),
    }
    for arrival in Arrival.objects.filter(state="warranted"):
        assert (
            arrival.issues.get(state="accepted").weight == arrival.quantity == arrival.declaration.warranted
        )


@check("003a396")
def each_unfinished_intake_goes_on_to_its_warrants():
    warehouse, left = actor("warehouse"), {one.slot: one for one in Arrival.objects.filter(product="RU")}
    apply_for_warrants(warehouse, left["taken-out"])
    apply_on_declaration(warehouse, left["committed"].declaration)
    for stage, count in (("committed", 3), ("taken-out", 2), ("applied", 3), ("issued", 3)):
        issue = left[stage].declaration.issues.get()
        if issue.state == "applied":
            steps.approve(actor("exchange"), issue)
            steps.issue_warrants(warehouse, issue)
        steps.accept(actor("owner"), issue)
        made = Warrant.objects.filter(issue=issue).exclude(certified_on=None)
        assert [one.pieces.aggregate(total=Sum("piece__weight"))["total"] for one in made] == [10] * count
        assert Arrival.objects.get(pk=left[stage].pk).declaration.state == "completed"
    previewed = Arrival.objects.get(listing="preview")
    commit_list(warehouse, previewed)
    assert previewed.pieces.filter(standing="loose").count() == 30
