from django import template

from exchange.participants.access import THE_FACILITY
from toolkit.actors import Actor
from toolkit.db.records import Record
from warehouses.cutting.workbench import workbench_of
from warehouses.intake.models import Arrival

register = template.Library()
register.simple_tag(workbench_of)


@register.simple_tag
def is_clerk(actor: Actor, record: Record) -> bool:
    return THE_FACILITY.includes(actor, record)


@register.filter
def is_one_of_many(arrival: Arrival) -> bool:
    """A first arrival that holds most of what was declared is worked on by itself."""
    declaration = arrival.declaration
    is_a_part = 2 * arrival.quantity < declaration.quantity
    return not arrival.sole and (is_a_part or declaration.arrivals.exclude(pk=arrival.pk).exists())
