"""What is insured on a day. It goes by the dates, so it does not wait for the day-end."""

from datetime import date

from django.db.models import QuerySet

from warehouses.facilities.models import Capacity, Facility
from warehouses.insurance.models import Policy


def in_force(day: date) -> QuerySet[Policy]:
    running = Policy.objects.filter(starts_on__lte=day, ends_on__gte=day)
    return running.exclude(state=Policy.State.STRUCK_OUT).order_by("pk")


def policies_of(facility: Facility, product: str, day: date) -> list[Policy]:
    """Those that cover the product there on that day, oldest first."""
    return [policy for policy in in_force(day).filter(facility=facility) if policy.covers(product)]


def approvals(capacities: QuerySet[Capacity], day: date) -> list[tuple[int, str]]:
    """Each facility's key and product that is approved on the day."""
    rows = capacities.filter(effective_from__lte=day).order_by("effective_from")
    latest = {(one.facility_id, one.product): one.approved for one in rows}
    return sorted(pair for pair, approved in latest.items() if approved)


def uninsured_products(facility: Facility, day: date) -> list[str]:
    policies = list(in_force(day).filter(facility=facility))
    return [
        product
        for _facility, product in approvals(facility.capacities.all(), day)
        if not any(policy.covers(product) for policy in policies)
    ]
