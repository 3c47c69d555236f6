from django import template

from exchange.participants.access import THE_FACILITY
from toolkit.actors import Actor
from toolkit.db.records import Record
from warehouses.cutting.workbench import workbench_of

register = template.Library()
register.simple_tag(workbench_of)


@register.simple_tag
def is_clerk(actor: Actor, record: Record) -> bool:
    return THE_FACILITY.includes(actor, record)
