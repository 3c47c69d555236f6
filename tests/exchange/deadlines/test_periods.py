from exchange.calendar.services import add_closure
from exchange.corrections.services import contest
from exchange.deadlines.models import Deadline
from exchange.installation import installation, update_installation
from exchange.ledger_corrections.payments import correct_payment
from tests.exchange.corrections.test_corrections import marked_paid
from tests.support.world import as_day


def contested(world):
    asked = correct_payment(world.owner, marked_paid(world, world.factory), paid=0, reason="示例").subject
    contest(world.factory, asked, reason="示例")
    return asked


def last_day(case):
    return Deadline.objects.get(subject_key=case.number).due


def test_a_period_of_our_own_runs_from_its_first_listing_and_follows_the_calendar(world, api, pages):
    case = contested(world)
    assert last_day(case) == as_day("05-18")
    world.go_to("05-13")
    api.do("owner", case, "add-evidence", reason="示例")
    assert last_day(case) == as_day("05-18")
    add_closure(world.exchange, day=as_day("05-15"), reason="示例")
    assert last_day(case) == as_day("05-19")
    world.go_to("05-20")
    assert "last day 2026-05-19 Overdue" in pages.text("owner", case)


def test_after_an_upgrade_open_cases_are_listed_with_periods_from_today(world):
    case = contested(world)
    Deadline.objects.all().delete()
    update_installation(waits_outdated=True)
    world.go_to("06-01")
    assert (last_day(case), installation().waits_outdated) == (as_day("06-08"), False)


def test_the_exchange_sees_what_others_have_let_pass(world, pages):
    case = contested(world)
    Deadline.objects.filter(subject_key=case.number).update(party=world.factory.party_id)
    assert "Overdue at others" not in pages.text("exchange", "")
    world.go_to("05-19")
    assert "Overdue at others" in pages.text("exchange", "")
    assert case.number in pages.text("exchange", "worklist/overdue")
    assert "Overdue at others" not in pages.text("owner", "")
