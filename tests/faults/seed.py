"""Runs in the installation's own process: opens it, and prints what the tests need to know."""

import json

from exchange.installation import update_installation
from exchange.participants.tokens import create_token
from portal.demo.cast import assemble
from portal.setup import migrate, open_installation
from tests.support.warrants import numbers, stock
from toolkit import clock


def seed():
    migrate()
    today = clock.today()
    with clock.pretend(clock.now() - 4 * clock.DAY):
        cast = assemble(
            open_installation(exchange_name="示例交易所", username="exchange", password="a test password")
        )
        free = numbers(stock(cast, count=40))
        expiring = [numbers(stock(cast, count=3, valid_through=today - ago * clock.DAY)) for ago in (3, 2)]
    # No day is due to close until a test moves this back.
    update_installation(opened_on=today)
    tokens = {
        name: create_token(getattr(cast, name), name="test").secret
        for name in ("owner", "owner2", "warehouse")
    }
    print(json.dumps({"today": str(today), "free": free, "expiring": expiring, "tokens": tokens}))
