"""An operator's own versions of a rulebook."""

import json
from datetime import date

import pytest

from portal.dayend.models import ClosedDay
from portal.rules.added import require_adopted_versions
from rulebook import catalog
from rulebook.errors import Refusal
from rulebook.loading import RuleDataError, load_products
from tests.support.channels import text_of
from tests.support.pickups import P, agree, issue_at_factory
from tests.support.processes import Program

NAME = "rb-2026-05-01.toml"
DEARER = "version = 2026-05-01\nfactory.lapse.rate = 40\n"


@pytest.fixture
def add(tmp_path):
    """Writes a file, and starts following the folder as a new process would."""

    def write(name=NAME, text=DEARER):
        if name:
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        catalog.use_added_versions(tmp_path)

    yield write
    catalog.use_added_versions(tmp_path / "none")


@pytest.mark.parametrize(("version", "fee"), [("2026-05-01", 12_000), ("2026-06-10", 10_500)])
def test_a_pickup_follows_the_version_under_which_it_was_agreed(add, world, version, fee):
    add(f"rb-{version}.toml", DEARER.replace("2026-05-01", version))
    pickup = agree(world, "RB", [1])
    world.go_to(P.replace(day=25))
    assert list(world.charges(pickup).values()) == [fee]


@pytest.mark.parametrize(("days", "last_day"), [(200, date(2026, 11, 27)), (1, date(2026, 5, 14))])
def test_a_live_warrant_takes_the_validity_of_a_version_added_late(add, world, days, last_day):
    [warrant] = issue_at_factory(world, world.owner, "RB", 1)
    world.go_to("05-13")
    add(text=f"version = 2026-05-01\nfactory.validity.period.days = {days}")
    world.go_to("05-14")
    warrant.refresh_from_db()
    assert (warrant.state, warrant.valid_through) == ("live", last_day)


def test_the_page_and_the_api_show_what_differs(add, pages):
    add("rb-2027-01-01.toml", 'version = 2027-01-01\nrepeals = ["factory.size_mix"]\nfactory.lapse.rate = 40')
    assert "A new version takes effect on 2027-01-01" in pages.text("owner", "rules/RB")
    text = text_of(pages.browser("owner").get("/rules/RB/?version=2027-01-01"))
    changes = text[text.index("What differs from the version of 2025-08-08") : text.index("Every difference")]
    assert "operator added this version" in text
    assert "35" in changes
    assert "40" in changes
    assert "130" not in changes
    answer = pages.read("owner", "rules/RB", version="2027-01-01")
    assert (answer["added"], answer["in_force"], answer["against"]) == (True, False, "2025-08-08")
    assert {"key": "factory.lapse.rate", "before": "35", "after": "40"} in answer["differences"]
    assert {"key": "factory.size_mix.tiers.1.up_to", "before": "2400", "after": ""} in answer["differences"]
    assert pages.browser("owner").get("/rules/RB/?against=2020-01-01").status_code == 404


def test_each_article_is_shown_with_its_class(pages):
    text = pages.text("owner", "rules/RB")
    assert "7 Trading hours Outside the portal It governs trading" in text
    assert "38 Failure to ship Enforced by the portal" in text
    assert pages.read("owner", "rules/RB")["articles"][45]["class"] == "shown"


@pytest.mark.parametrize("saved", [b"\xef\xbb\xbf" + DEARER.encode(), DEARER.replace("\n", "\r\n")])
def test_a_file_as_notepad_saves_it_is_read(add, saved):
    add(f"{NAME}~", "an editor's copy")
    add(text=saved)
    assert catalog.rulebook_for("RB", date(2026, 5, 1)).factory.lapse.rate == 40
    assert catalog.rulebook_for("RB", date(2026, 4, 30)).factory.lapse.rate == 35


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        (NAME, DEARER.replace("rate", "rte"), "factory.lapse.rte"),
        (NAME, DEARER.replace("40", '"40"'), "exact number"),
        (NAME, DEARER.replace("40", "40,"), "line 2"),
        (NAME, DEARER.replace("05-01", "05-02"), "not the day in its name"),
        (NAME, DEARER.replace("2026-05-01", '"2026-05-01"'), "without quotes"),
        (NAME, "", "needs the day"),
        (NAME, DEARER + 'unit = "kg"', "unit cannot change"),
        (NAME, DEARER + "warrant.quantity = 600", "warrant.quantity cannot change"),
        (NAME, DEARER + 'repeals = "factory.size_mix"', "must be a list"),
        (NAME, (DEARER + "# 滞纳金").encode("gbk"), "UTF-8"),
        (f"{NAME}.txt", DEARER, "only files named like"),
        ("zz-2026-05-01.toml", DEARER, "no product ZZ"),
        ("rb-2020-05-01.toml", DEARER.replace("2026", "2020"), "later than the earliest"),
    ],
)
def test_a_wrong_file_is_named_with_its_fault(tmp_path, name, text, complaint):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    with pytest.raises(RuleDataError, match=f"{name}: .*{complaint}"):
        load_products(catalog.PRODUCTS_FOLDER, tmp_path)


def test_versions_build_on_each_other_and_outlast_a_release_of_the_same_day(add):
    add("ss-2025-11-20.toml", "version = 2025-11-20\nfactory.lapse.rate = 40")
    add("ss-2026-01-01.toml", "version = 2026-01-01\nfactory.late_fee.rate = 3")
    rates = [(book.factory.lapse.rate, book.factory.late_fee.rate) for book in catalog.versions("SS")]
    assert rates == [(35, 2), (40, 2), (40, 3)]


def test_a_worker_that_lacks_an_adopted_version_closes_no_day(add, world, tmp_path):
    add()
    require_adopted_versions()
    catalog.use_added_versions(tmp_path / "another host")
    with pytest.raises(Refusal, match=NAME):
        world.go_to("05-12")
    assert not ClosedDay.objects.exists()
    add(None)
    world.go_to("05-12")
    assert ClosedDay.objects.exists()


def test_an_operator_adds_a_version_backs_it_up_and_cannot_lose_it_unnoticed(tmp_path):
    program, restored = Program(tmp_path / "home"), Program(tmp_path / "restored")
    program.output("init")
    (program.home / "rules").mkdir()
    file = program.home / "rules" / NAME
    file.write_text(DEARER.replace("rate", "rte"))
    for command in (["serve", "--port", "0"], ["calc", "pickup"]):
        refused = program.run(*command)
        assert (refused.returncode, "Traceback" in refused.stderr) == (1, False)
        assert f"{NAME}: factory.lapse.rte" in refused.stderr

    file.write_text(DEARER)
    program.output("day-end")
    program.output("backup", tmp_path / "backup.zip")
    restored.output("restore", tmp_path / "backup.zip")
    question = {"product": "RB", "plan": {"2026-06-01": 300}, "as_of": "2026-06-20"}
    assert "12000.00" in restored.output("calc", "pickup", stdin=json.dumps(question))

    file.write_text(DEARER.replace("40", "45"))
    assert "rules --adopt" in program.run("serve", "--port", "0").stderr
    assert "the backup lacks it" in program.run("backup", tmp_path / "second.zip").stderr
    adopted = program.output("rules", "--adopt")
    assert "factory.lapse.rate: 35 → 45" in adopted
    assert "Its day has passed" in adopted
    program.output("day-end")
