"""Warrants issued to the wrong client: the true owner pays for their days as if they had been its own."""

from collections.abc import Iterator
from datetime import date

from django.db.models import F, Max, Min, QuerySet

from exchange.corrections.models import Correction
from receipts.storage.holdings import Holding
from receipts.storage.scope import Scope
from receipts.warrants.models import Warrant
from toolkit.clock import DAY

TRUE_OWNER = "issue__declaration__owner"


def _corrected(first: date, last: date) -> QuerySet[Warrant]:
    """Those of declarations whose owner was corrected on these days."""
    made = Correction.objects.filter(kind="declarations/correct-owner", made_on__range=(first, last))
    recalled = Warrant.objects.filter(
        issue__state="recalled", issue__declaration__number__in=made.values("subject_key")
    )
    return recalled.exclude(holder=F(TRUE_OWNER)).exclude(issue__trucks__state="void")


def misissued(scope: Scope, known_on: date) -> QuerySet[Warrant]:
    return _corrected(date.min, known_on).filter(scope.narrow(TRUE_OWNER, "facility"))


def first_misissued(first: date, last: date) -> date | None:
    day: date | None = _corrected(first, last).aggregate(day=Min("issued_on"))["day"]
    return day


def misissued_holdings(warrants: QuerySet[Warrant], first: date, last: date) -> Iterator[Holding]:
    """Up to the day of the cancellation, on which the right warrants can be issued."""
    rows = warrants.values_list("pk", "facility", "product", "quantity", TRUE_OWNER, "issued_on")
    for key, facility, product, quantity, owner, issued, cancelled in rows.annotate(Max("movements__day")):
        if (start := max(issued, first)) <= (end := min(cancelled - DAY, last)):
            yield Holding(key, facility, product, quantity, owner, start, end)
