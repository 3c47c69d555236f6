"""What today's code must make of a release's data. This runs inside the upgraded installation.

Each check's changes are undone, and the books must balance after it.
"""

from decimal import Decimal

from django.conf import settings
from django.db import transaction
from django.db.models import Sum
from django.test import Client
from django.utils import translation

from delivery.invoices import services as invoices
from delivery.invoices.models import Invoice
from delivery.invoices.onward import invoice_buyer
from exchange.calendar.current import calendar
from exchange.deadlines.models import Deadline
from exchange.participants.models import User
from exchange.participants.tokens import create_token
from portal.dayend.closing import close_days
from portal.demo import goods
from portal.demo.cast import USERNAMES
from portal.demo.outbound import take_out
from portal.demo.shipments import particulars
from portal.verification import differences
from receipts.freezes.models import Freeze
from receipts.freezes.services import freeze_warrants, unfreeze
from receipts.gold.models import Purchase
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants, apply_on_declaration
from receipts.outbound.models import Outbound
from receipts.outbound.reweighing import strike_out_release
from receipts.particulars.items import Item
from receipts.particulars.statement import Statement
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import log_shipment
from receipts.warrants.models import Warrant
from tests.simulation.probes.endings import open_cases
from tests.support.full_demo import demo_cast
from tests.support.particulars import sell
from tests.support.steps import upload
from tests.support.supervision import awards, reported, ruled
from tests.support.waits import faults_of
from tests.support.world import morning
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


@check("003a396")
def every_open_case_gets_its_dated_waits():
    assert Deadline.objects.filter(due=None).exists()
    with clock.pretend(clock.now() + clock.DAY):
        close_days()
        assert not Deadline.objects.filter(due=None).exists()
        assert [(case, *faults_of(case)) for case in open_cases() if any(faults_of(case))] == []


@check("003a396")
def a_release_that_lists_no_load_can_be_struck_out():
    outbound = Outbound.objects.filter(state="completed", loads=None).exclude(product="AU").earliest("pk")
    strike_out_release(actor("exchange"), outbound, reason="示例")
    assert {warrant.state for warrant in outbound.warrants} == {"live"}
    assert outbound.held.count() == outbound.count


@check("003a396")
def an_order_queues_behind_an_old_freeze_and_lies_over_an_old_pledge():
    staff, old = actor("exchange"), Freeze.objects.filter(state="active").earliest("pk")
    named = [old.held.earliest("pk"), Warrant.objects.filter(claim="pledge").earliest("pk")]
    order = {"authority": "示例另一法院", "reference": "示例"}
    later = [freeze_warrants(staff, warrants=[one], document=upload(), **order) for one in named]
    unfreeze(staff, old, reference="示例", document=upload())
    now = [Warrant.objects.get(pk=one.pk) for one in named]
    assert [(one.claim, one.frozen_under) for one in now] == [
        ("freeze", later[0].number),
        ("pledge", later[1].number),
    ]


@check("003a396")
def an_old_warrant_prints_with_its_gaps_shown():
    pages = browser("exchange")
    for warrant in {(one.product, one.facility_id): one for one in Warrant.objects.order_by("pk")}.values():
        lines = {line.item: line for line in Statement(warrant, clock.today()).lines()}
        assert all(line.value or line.now or line.gap for line in lines.values()), warrant
        assert lines[Item.SEAL].gap
        assert lines[Item.ADDRESS].gap
        paper = opened(pages, f"/warrants/{warrant.key}/print/")
        with translation.override(paper["Content-Language"]):
            assert str(lines[Item.ADDRESS].gap) in paper.text, warrant


@check("003a396")
def an_old_gold_purchase_goes_with_the_warrant_that_was_bought():
    cast, purchase = demo_cast(), Purchase.objects.get(price=777)
    gold = Warrant.objects.filter(product="AU", holder=purchase.buyer, state="live")
    sell(cast, [gold.get(issue__owner=purchase.buyer)], cast.owner2, cast.owner)
    purchase.refresh_from_db()
    assert purchase.remaining == 3000
    with clock.pretend(morning(calendar().add_working_days(clock.today(), 1))):
        outbound = take_out(cast, [gold.get()], cast.owner2)
    assert [(draw.purchase, draw.quantity) for draw in outbound.draws.all()] == [(purchase, 3000)]


@check("003a396")
def an_old_open_invoice_takes_no_new_margin_and_can_be_finished():
    cast, still_open = demo_cast(), list(Invoice.objects.filter(state="awaited").order_by("pk"))
    gold = Invoice.objects.get(product="AU")
    assert {one.product for one in still_open} == {"AD", "AU"}
    with clock.pretend(morning(calendar().add_trading_days(clock.today(), 2))):
        close_days()
        gold.refresh_from_db()
        assert (gold.margin, gold.margin_held) == (None, 0)
        for invoice in still_open:
            invoices.send(cast.member, invoice, reference="示例")
            invoices.confirm(cast.exchange, invoice)
        assert Deadline.objects.filter(subject_key=gold.number).exists(), "The buyer's invoice is no task"
        invoice_buyer(cast.exchange, gold, reference="示例")
    with clock.pretend(morning(calendar().add_trading_days(clock.today(), 5))):
        close_days()
        assert set(Invoice.objects.values_list("state", "margin_held")) == {("confirmed", 0)}


@check("003a396")
def old_lists_get_through_the_newer_checks():
    cast = demo_cast()
    for product in ("CU", "SP"):
        arrival = Arrival.objects.get(slot=f"left-{product}")
        if product == "SP":
            goods.clear(cast, arrival)
        issue = apply_for_warrants(cast.warehouse, arrival)
        goods.see_through(cast, issue, cast.warehouse, cast.owner)
        assert [(one.state, one.weight) for one in issue.warrants.all()] == [("live", arrival.quantity)]


@check("003a396")
def an_old_pledged_warrant_can_be_held_and_written_off():
    cast = demo_cast()
    warrant = Warrant.objects.filter(claim="pledge", facility=cast.depot).earliest("pk")
    case = reported(cast, [warrant])
    ruled(cast, case, 1000, destroyed=[warrant])
    assert (Warrant.objects.get(pk=warrant.pk).state, awards(case)) == ("cancelled", {"bank": 1000})
