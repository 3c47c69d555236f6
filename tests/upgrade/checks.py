"""What today's code must make of a release's data. This runs inside the upgraded installation.

Each check's changes are undone, and the books must balance after it.
"""

from decimal import Decimal

from django.conf import settings
from django.db import transaction
from django.test import Client

from exchange.participants.models import User
from exchange.participants.tokens import create_token
from portal.dayend.closing import close_days
from portal.demo.cast import USERNAMES
from portal.demo.shipments import particulars
from portal.verification import differences
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import log_shipment
from tests.upgrade.releases import RELEASES
from toolkit import clock
from toolkit.web.resources import RESOURCES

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
