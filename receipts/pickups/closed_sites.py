"""A closed site takes no new pickup. Those already applied for go on."""

from typing import Any

from django.db.models.signals import pre_save
from django.dispatch import receiver

from exchange.participants.access import is_exchange
from receipts.pickups.models import Pickup
from receipts.warrants.models import Claim, State
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor, current_actor
from warehouses.facilities.models import Site
from warehouses.facilities.services import closing, require_open


@receiver(pre_save, sender=Pickup)
def refuse_a_closed_site(instance: Pickup, **_signal: Any) -> None:
    if instance._state.adding and instance.site:
        require_open(current_actor(), instance.site)


@receiver(closing)
def keep_a_site_open(actor: Actor, site: Site, **_signal: Any) -> None:
    """A factory cannot sit out its warrants' validity behind closed gates. The exchange may close any."""
    book, factory = rulebook_for(site.product, actor.day), site.facility
    rule = book.require_factory().sites
    others = factory.sites.filter(product=site.product, closed_on=None).exclude(pk=site.pk)
    owed = factory.warrants.filter(product=site.product, state=State.LIVE).exclude(holder=factory.operator_id)
    if rule and not is_exchange(actor) and not others.exists() and owed.exclude(claim=Claim.PICKUP).exists():
        message = Phrase("It is the last site open for %(product)s, and warrants are out.", product=book.code)
        raise Refusal(message, citation=book.cite(rule))
