"""Warrants that their holder is not billed for: those recalled, and a factory's until they are accepted.

A warehouse's are billed from their issue, accepted or not, since their holder brought the goods in.
"""

from datetime import date

from django.db.models import Min, Q, QuerySet

from receipts.warrants.models import Warrant


def unbillable(known_on: date) -> QuerySet[Warrant]:
    unaccepted = Q(issue__accepted_on__gt=known_on) | Q(
        issue__accepted_on=None, issue__state__in=("issued", "declined", "recalled")
    )
    from_factory = Q(issue__declaration=None, issue__facility__kind="factory")
    return Warrant.objects.filter(Q(issue__recalled_on__lte=known_on) | from_factory & unaccepted)


def first_day_affected(first: date, last: date) -> date | None:
    """How far back the acceptances and recalls of these days change what is owed."""
    changed = Q(issue__accepted_on__range=(first, last)) | Q(issue__recalled_on__range=(first, last))
    day: date | None = Warrant.objects.filter(changed).aggregate(day=Min("issued_on"))["day"]
    return day
