from django import template

from receipts.warrants.models import Warrant
from receipts.warrants.starts import starts_from
from receipts.warrants.story import Story
from toolkit.actors import Actor

register = template.Library()
register.simple_tag(starts_from)


@register.simple_tag
def story_of(actor: Actor, warrant: Warrant) -> Story:
    return Story(actor, warrant)
