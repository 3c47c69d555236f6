"""Money in that was recorded twice, and put right."""

from decimal import Decimal

from exchange.ledger.models import Entry
from exchange.ledger.reserves import pay_in
from exchange.ledger_corrections.reserves import correct_entry
from portal.demo.cast import Cast, party_of
from portal.demo.stories.script import Script


def recorded_twice(cast: Cast) -> Script:
    yield 2
    pay_in(cast.exchange, participant=party_of(cast.member), amount=Decimal(500_000), reference="示例回单")
    correct_entry(cast.exchange, Entry.objects.latest("pk"), amount=Decimal(0), reason="示例：重复入账")


STORIES = (recorded_twice,)
