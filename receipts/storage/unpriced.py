"""Warning that warrants were stored on days that no tariff prices. A tariff of zero is a price."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from exchange.notices.services import notice, send
from exchange.participants.models import the_exchange
from receipts.storage.scope import Account
from rulebook.text import Phrase
from warehouses.facilities.models import Facility


class Gap(NamedTuple):
    product: str
    first: date
    last: date


def warning_of(gaps: Iterable[Gap], since: date) -> Phrase | None:
    if not (recent := [gap for gap in gaps if gap.last >= since]):
        return None
    return Phrase(
        "No storage tariff covers some warrants of %(products)s between %(first)s and %(last)s, "
        "so those days are not charged. If the exchange sets one, the next monthly bill charges them.",
        products=", ".join(sorted({gap.product for gap in recent})),
        first=max(since, min(gap.first for gap in recent)),
        last=max(gap.last for gap in recent),
    )


def warn_of_month(gaps: Mapping[Account, Iterable[Gap]], last_day: date) -> None:
    """One notice a facility, to it and to the exchange."""
    by_facility: dict[int, list[Gap]] = defaultdict(list)
    for (_holder, facility_id), some in gaps.items():
        by_facility[facility_id] += some
    send(
        notice(party, facility, warning, once=f"unpriced {last_day}")
        for facility in Facility.objects.filter(pk__in=by_facility).order_by("pk")
        if (warning := warning_of(by_facility[facility.pk], last_day.replace(day=1)))
        for party in (facility.operator_id, the_exchange().pk)
    )
