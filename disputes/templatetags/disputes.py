from typing import Any

from django.template import Library

from disputes.objections.models import Objection
from disputes.queue import Urgency, by_urgency

QUEUE_ROWS = 25
register = Library()


@register.simple_tag
def dispute_queue(user: Any) -> list[tuple[Objection, Urgency]]:
    cases = Objection.visible_to(user.actor).filter(state__in=Objection.OPEN)
    queue: Any = by_urgency(cases.select_related("claimant", "respondent"), user.actor.day)
    return [(case, Urgency(case.urgency)) for case in queue[:QUEUE_ROWS]]
