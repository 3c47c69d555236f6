"""The same work, started twice at once."""

from decimal import Decimal
from functools import partial

from django.db.models import Count

from exchange.ledger.models import Entry
from exchange.market.models import Price
from exchange.notices import mail
from exchange.notices.models import Letter
from exchange.notices.services import notify
from exchange.participants.models import Participant, User
from portal.dayend.closing import close_days
from portal.dayend.models import ClosedDay
from portal.demo import goods
from portal.verification import differences
from receipts.warrants.models import Movement
from rulebook.text import Phrase
from tests.races.harness import ON_POSTGRESQL, race
from tests.support.channels import Api
from tests.support.steps import upload
from tests.support.warrants import stock
from toolkit import clock
from toolkit.db import locking
from warehouses.declarations.services import approve
from warehouses.declarations.terms import set_terms

pytestmark = ON_POSTGRESQL


def request(slug, action, inputs, **headers):
    api = Api()
    api.read("exchange", "participants")
    return partial(api.post, "exchange", slug, action, inputs, **headers)


def test_two_day_ends(world):
    set_terms(
        world.exchange, product="CU", effective_from=clock.today(), deposit_rate=Decimal(10), approval_days=1
    )

    def day_ends(writing, **options):
        """A deposit of 1,000 CNY is forfeited, and a warrant expires."""
        approve(world.exchange, goods.declare(world, "CU", Decimal(100)))
        [warrant] = stock(world, valid_through=clock.today())
        world.go_to(clock.today() + 2 * clock.DAY, day_end=False)
        return warrant, race(close_days, close_days, writing=writing, **options)

    for nights, writing in enumerate((Entry, Movement, ClosedDay), 1):
        warrant, outcome = day_ends(writing)
        assert (outcome.refusals, warrant.movements.count()) == ([], 2)
        assert "one_next_step" not in outcome.constraints
        assert (world.balance(world.warehouse), ClosedDay.objects.count()) == (1000 * nights, 2 * nights)
    assert differences() == []

    assert "one_next_step" in day_ends(Movement, locks=False)[1].constraints
    day_ends(Entry, locks=False)
    forfeits = Entry.objects.filter(target__participant=world.warehouse.party_id)
    assert (
        max(forfeits.values("subject_key").annotate(times=Count("pk")).values_list("times", flat=True)) == 2
    )


def test_one_idempotency_key_twice(world):
    def pay_twice(**headers):
        money = {"participant": "C001", "amount": "100", "reference": "示例"}
        return race(*(request("accounts", "pay-in", money, **headers) for _ in range(2)), writing=Entry)

    outcome = pay_twice(**{"Idempotency-Key": "one"})
    first, second = outcome.results
    assert (first.status_code, first.json()) == (second.status_code, second.json())
    assert (world.balance(world.owner), outcome.constraints) == (100, {"one_answer_a_key"})
    assert differences() == []
    pay_twice()
    assert world.balance(world.owner) == 300


def test_the_loser_of_a_unique_value_is_told_why(world, monkeypatch):
    def create_twice(code):
        inputs = {"code": code, "name": "示例", "role": "bank"}
        outcome = race(*(request("participants", "new", inputs) for _ in range(2)), writing=Participant)
        won, lost = sorted(outcome.results, key=lambda response: response.status_code)
        assert (won.status_code, lost.status_code // 100, len(outcome.constraints)) == (201, 4, 1)
        assert Participant.objects.filter(code=code).count() == 1
        return lost.json()["error"]

    assert "The code B002 is taken" in create_twice("B002")

    content = b"date,contract,settlement\n2026-05-11,rb2607,3120\n"
    imports = [request("prices", "import", {"files": [upload("prices.csv", content)]}) for _ in range(2)]
    outcome = race(*imports, writing=Price)
    tallies = sorted((answer.json()["created"], answer.json()["unchanged"]) for answer in outcome.results)
    assert (tallies, len(outcome.constraints), Price.history.count()) == ([(0, 1), (1, 0)], 1, 1)
    assert differences() == []

    monkeypatch.setattr(locking, "ATTEMPTS", 1)
    assert "clashes with another entry" in create_twice("B003")


def test_four_workers_send_one_letter(world, settings, mailoutbox):
    settings.SENDS_EMAIL, settings.PUBLIC_URL = True, "https://portal.example"
    User.objects.filter(username="bank").update(email="bank@example.com")

    def letters(text, **options):
        mailoutbox.clear()
        notify([world.bank.party_id], world.depot, Phrase("%(text)s", text=text))
        race(*[mail.mail_notices] * 4, writing=Letter, **options)
        return len(mailoutbox)

    assert letters("One") == 1
    assert letters("Two", locks=False) == 4
