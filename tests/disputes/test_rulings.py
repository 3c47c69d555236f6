from decimal import Decimal

import pytest

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Entry
from receipts.warrants.models import Movement
from tests.support.channels import Refused, text_of
from tests.support.disputes import admin_page, approve, case_of, deadlines, object_to, shipped_rebar
from tests.support.steps import key_of, upload


def test_the_sides_are_heard_and_a_second_person_approves_the_money(world, portal):
    case = object_to(portal, shipped_rebar(portal, world))
    portal.do("factory", case, "answer", statement="示例：出厂合格", evidence=[upload("mill.pdf")])
    portal.do("exchange", case, "ask-for-more", side="claimant", question="示例：照片", reply_by="2026-06-05")
    assert deadlines(portal, "owner", case) == [("Send the further evidence asked for", "2026-06-05")]
    portal.do("owner", case, "add-evidence", statement="示例", evidence=[upload("photo.png")])
    assert deadlines(portal, "owner", case) == []

    portal.do("exchange", case, "uphold-in-part", reason="示例：一批不合格", quantity="300", amount="9000")
    assert world.charges(key_of(case)) == {}
    assert "一批不合格" not in str(portal.read("owner", case))
    assert portal.list("owner", "rulings") == []
    with pytest.raises(Refused, match="second person"):
        approve(portal, case, "exchange")
    approve(portal, case)

    ruled = portal.read("factory", case)
    assert (ruled["state"], ruled["ruling"]) == ("partly_upheld", "示例：一批不合格")
    assert [one["name"] for one in ruled["documents"]] == ["report.pdf", "mill.pdf", "photo.png"]
    assert world.charges(key_of(case)) == {"award": Decimal(9000)}
    assert len(portal.list("owner", "rulings")) == 1


def test_a_ruling_that_was_sent_back_or_withdrawn_moves_nothing(world, api):
    case = object_to(api, shipped_rebar(api, world))
    for user in ("owner", "factory", "inspector"):
        with pytest.raises(Refused, match="Only the staff"):
            api.do(user, case, "uphold", reason="示例")
    with pytest.raises(Refused, match="part of the 900"):
        api.do("exchange", case, "uphold-in-part", reason="示例", quantity="900")
    api.do("exchange", case, "uphold", reason="示例", amount="9000")
    first = case_of(case).rulings.get().number
    api.do("exchange2", case, "send-back", ruling=first, reason="示例：过高")
    api.do("exchange", case, "uphold", reason="示例", amount="90000")
    with pytest.raises(Refused, match=first):
        api.do("exchange2", case, "approve", ruling=first)
    with pytest.raises(Refused, match=r"(?i)not found"):
        api.read("owner2", case)
    api.do("owner", case, "withdraw")
    assert [one["state"] for one in api.list("exchange", "rulings")] == ["withdrawn", "sent_back"]
    assert world.charges(key_of(case)) == {}


def test_staff_work_from_the_queue_in_the_admin(world, pages):
    pickup = shipped_rebar(pages, world)
    warrants = [row["number"] for row in pages.list("owner", "warrants")]
    older, urgent = (object_to(pages, pickup, warrants=[number]) for number in warrants[:2])
    page = admin_page(urgent)
    assert Deadline.objects.filter(party=world.exchange.party_id, action_url=page).exists()
    pages.submit(
        pages.browser("exchange"),
        page,
        page.replace("change", "do/uphold"),
        {"reason": "示例", "amount": "1234"},
    )

    browser = pages.browser("exchange2")
    for url in ("/admin/", "/admin/disputes/objection/"):
        queue = text_of(browser.get(url))
        assert queue.index(key_of(urgent)) < queue.index(key_of(older))
    shown = text_of(browser.get(page))
    assert all(part in shown for part in ("1,234.00", "art. 42", "report.pdf", "Objection filed"))
    assert world.charges(key_of(urgent)) == {}
    pages.submit(browser, page, page.replace("change", "do/approve"), {})
    assert world.charges(key_of(urgent)) == {"award": Decimal(1234)}
    assert key_of(urgent) not in text_of(browser.get("/admin/"))
    assert pages.browser("owner").get(page).status_code == 302


@pytest.mark.parametrize("journal", [Entry, Movement])
def test_the_admin_cannot_edit_a_journal(world, api, pages, journal):
    shipped_rebar(api, world)
    before, browser = list(journal.objects.order_by("pk").values()), pages.browser("exchange")
    base, pk = f"/admin/{journal._meta.app_label}/{journal._meta.model_name}/", before[0]["id"]
    assert browser.get(f"{base}{pk}/change/").status_code == 200
    for url in ("add/", f"{pk}/change/", f"{pk}/delete/"):
        assert (
            browser.post(base + url, {"amount": "1", "day": "2026-01-01", "post": "yes"}).status_code == 403
        )
    browser.post(base, {"action": "delete_selected", "_selected_action": pk, "post": "yes"})
    assert list(journal.objects.order_by("pk").values()) == before
