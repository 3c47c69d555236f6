from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from exchange.participants import lockout

pytestmark = pytest.mark.skipif(connection.vendor != "postgresql", reason="needs PostgreSQL")


def test_guesses_sent_at_once_get_only_five_tries(transactional_db):
    together = Barrier(12)

    def is_allowed(_number):
        try:
            connection.ensure_connection()
            together.wait(30)
            lockout.spend_try("owner")
        except lockout.LockedOut:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(together.parties) as pool:
        assert sum(pool.map(is_allowed, range(together.parties))) == 5
