import re
from datetime import date
from decimal import Decimal

from django.test import Client

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from portal.demo.cast import USERNAMES, party_of
from portal.home.charts import Bar
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from rulebook.text import Phrase
from tests.support.channels import Pages, text_of
from tests.support.warrants import stock


def home_of(pages, username):
    return pages.browser(username).get("/")


def test_hundreds_of_one_task_do_not_hide_another(world, pages):
    Deadline.objects.bulk_create(
        Deadline(label=Phrase("Pay %(n)s", n=n), party_id=world.owner2.party_id, due=date(2026, 5, 8))
        for n in range(200)
    )
    offer = transfers.offer(world.owner, warrants=stock(world), buyer=party_of(world.owner2))

    page = home_of(pages, "owner2")
    rows = page.context["rows"]
    assert [row.more for row in rows] == [0, 0, 197, 0]
    assert "200 overdue" in text_of(page)
    assert f'href="{offer.get_absolute_url()}accept/"' in page.content.decode()
    assert "1–50 of 200" in text_of(pages.browser("owner2").get(rows[2].more_url))
    assert home_of(pages, "bank").context["rows"] == []


def test_holdings_leave_out_what_is_only_offered_or_pledged(world, pages):
    warrants = stock(world, count=3)
    transfers.offer(world.owner, warrants=warrants[:1], buyer=party_of(world.owner2))
    pledges.offer(world.owner, warrants=warrants[1:2], bank=party_of(world.bank), reference="示例")

    [held] = home_of(pages, "owner").context["charts"][0].bars
    assert (held.parts, held.figure) == ((1, 2), "Warrants: 3 · 75 t")
    assert home_of(pages, "owner2").context["charts"] == []
    [pledged] = home_of(pages, "bank").context["charts"]
    assert (pledged.title, pledged.bars[0].figure) == ("Pledged or offered to you", "Warrants: 1 · 25 t")
    assert home_of(pages, "warehouse").context["charts"][1].bars[0].parts == (75, 0)


def test_a_bar_never_overruns():
    assert list(Bar("", "", (1, 1), 8, "").segments) == [("0.00", "12.50"), ("12.50", "12.50")]
    assert list(Bar("", "", (Decimal(9), 3), 8, "").segments) == [("0.00", "75.00"), ("75.00", "25.00")]


def test_every_role_has_its_money_and_a_short_menu(demo):
    pages, unpaid = Pages(), list(Charge.objects.filter(state="unpaid"))
    assert unpaid
    for username in USERNAMES:
        context = home_of(pages, username).context
        party = context["user"].participant_id
        assert [figure.amount for figure in context["money"][:2]] == [
            sum(charge.outstanding for charge in unpaid if charge.payer_id == party),
            sum(charge.outstanding for charge in unpaid if charge.payee_id == party),
        ]
        daily, sections = context["navigation"]().split("<hr>")
        assert 1 <= daily.count("<a ") <= 8
        assert "<details>" in sections
        assert "<details open>" not in sections


def test_the_section_of_the_open_page_is_unfolded(pages):
    page = pages.browser("owner").get("/charges/").text
    assert re.findall("<details open><summary>(.*?)<", page) == ["Money"]


def test_the_language_can_be_changed_before_signing_in(world):
    assert "中文" in text_of(Client().get("/login/"))
