"""Factory warrants near their end, and the exchange's hearings."""

from exchange.deadlines.models import Deadline
from portal.demo.stories.expired_at_factory import move_in_at_factory
from tests.support.steps import key_of
from tests.support.world import as_day
from toolkit.clock import DAY


def expiring(world, last_day="05-12", product="AO"):
    """One warrant of C001's, of a product that is valid for 180 days."""
    return move_in_at_factory(world, "OLD-1", product, "C001", as_day(last_day) - 180 * DAY)


def tasks(record):
    """The role and last day of each."""
    rows = Deadline.objects.filter(subject_key=key_of(record) if isinstance(record, str) else record.key)
    return sorted((row.party.role, f"{row.due:%m-%d}") for row in rows)


def hear(api, record):
    hearing = api.do("owner", record, "ask-exchange", statement="示例：货主意见")
    api.do("factory", hearing, "state-case", statement="示例：厂库意见")
    return hearing
