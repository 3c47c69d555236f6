"""Plays the demo's stories side by side, a day at a time, through the real services."""

from collections import defaultdict
from datetime import datetime, time
from secrets import token_urlsafe

from django.db import transaction

from portal.dayend.closing import close_days
from portal.demo.cast import assemble
from portal.demo.market import publish_prices
from portal.demo.stories import all_stories
from portal.demo.stories.script import Script, withheld_prices
from portal.setup import open_installation
from toolkit import clock
from toolkit.scope import scope

DAYS_OF_HISTORY = 60
OPENING_HOUR = time(9, 30)


@transaction.atomic
def fill() -> None:
    now = clock.now()
    today = clock.today()

    def morning(days_ago: int) -> datetime:
        return min(datetime.combine(today - days_ago * clock.DAY, OPENING_HOUR, clock.ZONE), now)

    with scope(), clock.pretend(morning(DAYS_OF_HISTORY)):
        administrator = open_installation(
            exchange_name="示例交易所", username="exchange", password=token_urlsafe(), is_demo=True
        )
        cast = assemble(administrator)
    sleeping: dict[int, list[Script]] = defaultdict(list)
    sleeping[DAYS_OF_HISTORY] = [story(cast) for story in all_stories()]
    for days_ago in range(DAYS_OF_HISTORY, -1, -1):
        with scope(), clock.pretend(morning(days_ago)):
            close_days()
            if days_ago:
                publish_prices(cast.exchange, clock.today(), without=withheld_prices(days_ago))
            for script in sleeping[days_ago]:
                if (wakes := next(script, None)) is not None:
                    sleeping[wakes].append(script)
