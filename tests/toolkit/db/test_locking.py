import pytest
from django.db import IntegrityError

from exchange.participants.models import Participant
from toolkit.db.locking import ATTEMPTS, Conflict, atomically


@pytest.mark.standalone
def test_a_lasting_clash_is_refused_and_logged_but_other_errors_are_not_hidden(transactional_db, caplog):
    attempts = []

    def add_twice(code):
        attempts.append(code)
        for _ in range(2):
            Participant.objects.bulk_create([Participant(code=code, name="示例", role="bank")])

    with pytest.raises(Conflict, match="nothing was saved"):
        atomically(lambda: add_twice("B001"))
    assert (len(attempts), Participant.objects.count()) == (ATTEMPTS, 0)
    assert "Gave up" in caplog.text
    with pytest.raises(IntegrityError):
        atomically(lambda: add_twice(None))
    assert len(attempts) == ATTEMPTS + 1
