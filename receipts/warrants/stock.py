"""Tells the warehouses app which warrants are alive, for capacity and tanks."""

from datetime import date

from django.db.models import QuerySet

from receipts.warrants.models import State, Warrant
from warehouses.facilities.stock import supplies_live_warrants


@supplies_live_warrants
def _live(day: date) -> QuerySet[Warrant]:
    # By date as well as by state, because the day-end may not have run.
    return Warrant.objects.filter(state=State.LIVE).exclude(valid_through__lt=day)
