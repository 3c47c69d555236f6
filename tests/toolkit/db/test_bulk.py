from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Account, Purse
from rulebook.text import Phrase
from toolkit.db.bulk import FEWEST_TO_COPY, insert_rows, update_rows

AWKWARD = ["", "\\N", "a\tb\nc\r", "\\.", "示例 '\" %s \\"]


@pytest.mark.parametrize("count", [len(AWKWARD), FEWEST_TO_COPY])
def test_rows_read_back_as_they_were_written(world, count):
    texts = (AWKWARD * count)[:count]
    wanted = [(text, Phrase("%(day)s", day=text), date(2026, 6, 1) if text else None) for text in texts]
    insert_rows(
        Deadline(subject_type="bulk", subject_key=key, label=label, due=due, party_id=world.owner.party_id)
        for key, label, due in wanted
    )
    found = Deadline.objects.filter(subject_type="bulk").order_by("pk")
    assert list(found.values_list("subject_key", "label", "due")) == wanted
    assert found.filter(citation__isnull=True).count() == count


def test_a_broken_constraint_is_an_integrity_error(world):
    twins = (
        Account(code=f"T{n}", participant_id=world.bank.party_id, kind=Purse.HELD)
        for n in range(FEWEST_TO_COPY)
    )
    with pytest.raises(IntegrityError), transaction.atomic():
        insert_rows(twins)
    assert not Account.objects.filter(participant=world.bank.party_id).exists()


def test_an_update_changes_only_the_named_fields_of_the_given_rows(world):
    insert_rows(Account(code=kind, participant_id=world.bank.party_id, kind=kind) for kind in Purse)
    rows = Account.objects.filter(participant=world.bank.party_id).order_by("pk")
    first, second, *_others = rows.all()
    first.balance, second.balance, second.code = Decimal("1.01"), Decimal("2.50"), "other"
    update_rows([first, second], ["balance"])
    assert list(rows.values_list("code", "balance")[:3]) == [
        ("reserve", Decimal("1.01")),
        ("held", Decimal("2.50")),
        ("receivable", 0),
    ]
    rows.update(balance=0)  # The books are checked after each test.
