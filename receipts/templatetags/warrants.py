from django import template

from receipts.warrant_pages.starts import starts_from
from receipts.warrant_pages.story import Story
from receipts.warrants.models import Warrant
from toolkit.actors import Actor

register = template.Library()
register.simple_tag(starts_from)


@register.simple_tag
def story_of(actor: Actor, warrant: Warrant) -> Story:
    return Story(actor, warrant)
