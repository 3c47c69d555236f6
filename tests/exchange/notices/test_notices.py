from exchange.deadlines.models import Deadline
from exchange.notices.models import Notice
from exchange.notices.services import notify
from rulebook.text import Phrase
from tests.support.steps import declare
from tests.support.world import as_day


def news(world, actor, word):
    return [text for text in world.notices(actor) if word in text]


def test_the_other_parties_hear_of_a_step_once(world, api):
    declaration = declare(api)
    assert "declared" in world.notices(world.owner)[0].lower()
    everyone = (world.owner, world.member, world.warehouse, world.exchange, world.owner2)
    before = [len(world.notices(actor)) for actor in everyone]
    api.do("exchange", declaration, "reject", reason="No room")
    after = [len(world.notices(actor)) for actor in everyone]
    assert [new - old for old, new in zip(before, after, strict=True)] == [1, 1, 1, 0, 0]


def test_a_member_has_its_own_copy_of_a_clients_notice(world, api):
    for _ in range(2):
        notify([world.owner.party_id], None, Phrase("News"), once="news")
    api.do("member", "notices", "read")
    assert [(row["client"], row["read"]) for row in api.list("member", "notices")] == [("C001", True)]
    assert [row["read"] for row in api.list("owner", "notices")] == [False]


def test_a_reminder_comes_once_on_the_trading_day_before(world, api):
    world.go_to("05-13")
    declare(api)
    assert Deadline.objects.get().due == as_day("05-18")
    world.go_to("05-14")
    assert not news(world, world.exchange, "Reminder")
    for day in ("05-15", "05-18"):
        world.go_to(day)
        assert len(news(world, world.exchange, "Reminder, the last day is 2026-05-18")) == 1


def test_a_late_day_end_does_not_warn_of_what_is_past(world, api):
    declare(api)
    world.go_to("05-20")
    assert news(world, world.exchange, "missed")
    assert not news(world, world.exchange, "Reminder")


def test_the_exchange_gets_one_line_for_many_missed_deadlines(world):
    for _ in range(10):
        Deadline.objects.create(label=Phrase("Pay"), party_id=world.owner.party_id, due=as_day("05-12"))
    world.go_to("05-14")
    assert news(world, world.exchange, "missed") == ["10 deadlines were missed on 2026-05-12: Pay"]
    assert len(news(world, world.owner, "missed")) == 10


def test_opening_a_notice_marks_it_and_leads_to_its_subject(world, pages):
    declaration = declare(pages)
    notice = Notice.objects.get(recipient=world.owner.party_id)
    assert "Unread" in pages.text("owner", "notices")
    assert pages.browser("owner2").post(f"/notices/{notice.pk}/open/").status_code == 404
    assert pages.browser("owner").post(f"/notices/{notice.pk}/open/").url == f"/{declaration}/"
    assert "Unread" not in pages.text("owner", "notices")


def test_marking_all_leaves_what_came_since(world, pages):
    for text in ("Seen", "Not seen"):
        notify([world.bank.party_id], None, Phrase(text))
    pages.browser("bank").post("/notices/read/", {"through": Notice.objects.latest("pk").pk - 1})
    assert [str(notice.text) for notice in Notice.visible_to(world.bank).filter(read=False)] == ["Not seen"]
