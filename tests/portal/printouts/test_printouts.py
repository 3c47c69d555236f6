from datetime import date

from portal.demo.cast import party_of
from portal.demo.stories.tariffs import publish_rates
from receipts.storage.services import raise_interim_bill
from tests.support.arrivals import arrived, bundles
from tests.support.channels import path_of
from tests.support.disputes import approve, case_of, object_to, shipped_rebar
from tests.support.warrants import stock


def paper(pages, user, record):
    """The printout, which its record links to and a stranger cannot open."""
    path = path_of(record)
    assert f'href="/{path}/print/"' in pages.browser(user).get(f"/{path}/").content.decode()
    assert pages.browser("owner2").get(f"/{path}/print/").status_code == 404
    return pages.text(user, f"{path}/print")


def test_an_expired_warrant_says_so_before_the_day_end(world, pages):
    [warrant] = stock(world, valid_through=date(2026, 5, 11))
    world.go_to("05-12", day_end=False)
    assert f"{warrant.number} Turned to spot" in paper(pages, "owner", warrant)


def test_an_intake_record_is_a_draft_until_its_list_is_committed(world, pages):
    arrival = arrived(world)
    pages.do("warehouse", arrival, "packing-list", file=bundles(20))
    text = paper(pages, "owner", arrival)
    assert "Draft" in text
    assert "In proposed warrants (2) 20 50 t" in text


def test_a_bill_shows_its_lines(world, pages):
    publish_rates(world, ["CU"])
    stock(world, count=2)
    terms = {"holder": party_of(world.owner), "facility": world.depot, "through": date(2026, 5, 20)}
    text = paper(pages, "owner", raise_interim_bill(world.owner, **terms))
    assert "2026-05-11 2026-05-20 50 t 10 0.5 250.00" in text
    assert "Outstanding 250.00" in text


def test_a_ruling_reaches_the_sides_only_once_approved(world, api, pages):
    case = object_to(api, shipped_rebar(api, world))
    api.do("exchange", case, "uphold-in-part", reason="<i>示例理由", quantity="300", amount="9000")
    ruling = case_of(case).rulings.get()
    assert "Not in force" in paper(pages, "exchange", ruling)
    assert pages.browser("owner").get(f"/{path_of(ruling)}/print/").status_code == 404
    approve(api, case)
    text = paper(pages, "owner", ruling)
    assert "Not in force" not in text
    assert "<i>示例理由" in text
    assert "9,000.00" in text
