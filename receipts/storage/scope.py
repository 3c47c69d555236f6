from dataclasses import dataclass

from django.db.models import Q, QuerySet

from exchange.participants.models import Participant
from receipts.warrants.models import Movement, Warrant
from warehouses.facilities.models import Facility

Account = tuple[int, int]
"""A holder and a facility."""


@dataclass(frozen=True)
class Scope:
    """Whose storage, and where. None means everyone, or everywhere."""

    holders: QuerySet[Participant] | None = None
    facilities: QuerySet[Facility] | None = None

    def narrow(self, holder: str, facility: str) -> Q:
        limits = {f"{holder}__in": self.holders, f"{facility}__in": self.facilities}
        return Q(**{path: rows for path, rows in limits.items() if rows is not None})

    def warrants(self) -> QuerySet[Warrant]:
        found = Warrant.objects.all()
        if self.facilities is not None:
            found = found.filter(facility__in=self.facilities)
        if self.holders is not None:
            found = found.filter(pk__in=Movement.objects.filter(holder__in=self.holders).values("warrant"))
        return found
