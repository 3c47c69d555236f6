import os
from pathlib import Path

import pytest

from tests.exchange.corrections.test_corrections import marked_paid
from tests.remedies.table import HEADER, remedies_table
from tests.support.channels import path_of
from toolkit.actions.process import PROCESSES

pytestmark = pytest.mark.standalone
MANUAL = Path(__file__).parents[2] / "docs" / "remedies-by-action.md"

ACTIONS = [action for process in PROCESSES.values() for action in process.actions.values()]


def name_of(action):
    return f"{action.process.model.slug}/{action.name}"


def test_every_action_has_a_remedy_or_says_why_it_is_final():
    silent = [
        f"{action.run.__module__}: {name_of(action)}"
        for action in ACTIONS
        if not (action.process.remedies_of(action) or (action.remedy and str(action.remedy.final_because)))
    ]
    assert not silent, "\n".join(silent)


def test_the_manuals_table_is_what_the_actions_declare():
    introduction, _header, _rows = MANUAL.read_text().partition(HEADER[0])
    if os.environ.get("REWRITE_DOCS"):
        MANUAL.write_text(introduction + remedies_table())
    assert MANUAL.read_text() == introduction + remedies_table(), "Run this test with REWRITE_DOCS=1."


def test_a_form_names_the_remedy_or_warns_that_there_is_none(world, pages):
    charge = marked_paid(world, world.factory)
    assert "If it is a mistake: Withdraw (correction)" in pages.text(
        "owner", f"{path_of(charge)}/correct-payment"
    )
    asked = pages.do("owner", charge, "correct-payment", paid="0", reason="示例")
    assert "This is final. Both sides have agreed." in pages.text("factory", f"{asked}/agree")


def test_a_page_folds_its_corrections_away(world, pages):
    page = pages.browser("owner").get(marked_paid(world, world.factory).get_absolute_url()).content.decode()
    steps, _fold, corrections = page.partition("Is something here wrong?")
    assert "/correct-payment/" in corrections
    assert "/correct-payment/" not in steps
