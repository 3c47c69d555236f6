"""A new administrator follows the checklist from an empty installation, through the pages."""

from types import SimpleNamespace

from django.template.loader import render_to_string
from django.test import Client

from exchange.participants.models import User
from portal.demo import goods
from portal.onboarding.checklist import checklist
from portal.setup import open_installation
from tests.support.channels import Pages
from tests.support.steps import key_of, see_issue_through
from warehouses.intake.models import Arrival
from warehouses.intake.stocking import commit_list

PASSWORD = "a long new secret"


def test_the_checklist_leads_to_the_first_warrant(db, traveller):
    admin = open_installation(exchange_name="示例交易所", username="exchange", password=PASSWORD)
    pages = Pages()
    assert "0 of 12 done" in render_to_string("setup_checklist.html", {"user": admin})

    def follow(**typed):
        step, browser = checklist().next, pages.browser("exchange")
        opened = browser.get(step.url).context
        filled = {field.name: field.value() for field in opened["form"] if field.value()}
        response = browser.post(step.url, filled | typed)
        assert response.status_code == 302 or "secret" in response.context, response.context["form"].errors
        return response

    follow(code="M1", name="示例会员")
    follow(code="W1", name="示例仓储")
    follow(code="DEPOT", name="示例仓库", region="上海")
    follow(product="CU", approved=1000)
    for username in ("member", "warehouse"):
        link = follow(name="示例职员").context["secret"]
        assert link.startswith("http://testserver/join/")
        Client().post(link, {"username": username, "password": PASSWORD, "again": PASSWORD})
    sample = goods.sample_of("CU")
    follow(product="CU", producer=sample.producer, name=sample.brand, standing="registered")
    assert checklist().next.title == "The member declares goods"
    assert pages.browser("member").get("/setup/").status_code == 403

    asked = {"owner": "M1", "facility": "DEPOT", "expected_on": "2026-05-11"}
    declaration = pages.do("member", "declarations", "new", product="CU", quantity=25, **asked)
    pages.do("exchange", declaration, "approve")
    assert checklist().next.title == "The warehouse logs the arrival"
    logged = {"quantity": "25.06", "goods_date": "2026-05-06", **sample.described}
    arrival = pages.do("warehouse", declaration, "log-arrival", **logged)
    cast = SimpleNamespace(exchange=admin.actor, warehouse=User.objects.get(username="warehouse").actor)
    arrived = Arrival.objects.get(number=key_of(arrival))
    goods.preview(cast, arrived, 1)
    commit_list(cast.warehouse, arrived)
    goods.clear(cast, arrived)
    issue = pages.do("warehouse", arrival, "apply-for-warrants")
    assert see_issue_through(pages, issue, "warehouse", "member")
    assert "12 of 12 done" in pages.text("exchange", "setup")
    assert not render_to_string("setup_checklist.html", {"user": admin}).strip()
