"""Warrants that a certified weight puts outside their limit are held, so that none is bought unawares."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from disputes.losses.reporting import report_loss
from disputes.objections.models import Objection
from receipts.certified.intake import certified_beyond_the_limit
from receipts.warrants.models import Warrant
from rulebook.text import Phrase
from toolkit.actors import SYSTEM, Actor
from toolkit.timeline import record
from warehouses.inspections.models import Inspection


@receiver(certified_beyond_the_limit)
def hold_for_their_weight(
    actor: Actor, inspection: Inspection, warrants: Sequence[Warrant], **_signal: Any
) -> None:
    if not (unheld := [one for one in warrants if not one.held_under]):
        return
    statement = Phrase(
        "%(inspection)s certifies %(weight)s %(unit)s, which puts these "
        "warrants outside the over-short limit.",
        inspection=inspection,
        weight=inspection.weight,
        unit=inspection.unit,
    )
    report_loss(SYSTEM, warrants=unheld, ground=Objection.Ground.QUANTITY, statement=statement)
    record(actor, inspection, Phrase("Warrants outside the over-short limit are held for a ruling."))
