"""Those with a stake in a warrant hear when the insurance that it stated is gone."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.dispatch import receiver

from exchange.notices.services import notify
from receipts.warrants.models import State, Warrant
from rulebook.text import Phrase
from warehouses.facilities.models import Facility
from warehouses.insurance.services import cover_lost


@receiver(cover_lost)
def tell_holders_and_banks(facility: Facility, products: Sequence[str], day: date, **_signal: Any) -> None:
    there = Warrant.objects.filter(facility=facility, product__in=products).exclude(state=State.CANCELLED)
    concerned = {key for pair in there.values_list("holder", "claimant").distinct() for key in pair if key}
    text = Phrase(
        "From %(day)s, %(facility)s has no insurance on record for %(products)s.",
        day=day,
        facility=facility,
        products=", ".join(products),
    )
    notify(sorted(concerned), None, text)
