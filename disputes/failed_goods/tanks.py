"""All that lies in an off-spec tank is damaged in store, whoever spoiled it and however good it came."""

from collections.abc import Iterable
from typing import Any

from django.dispatch import receiver

from disputes.losses.reporting import report_loss
from disputes.objections.models import Objection
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.issues.models import Issue
from receipts.issues.steps import accepted
from receipts.store_inspections.models import in_store
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit.actors import SYSTEM, Actor
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.failed_tanks import failed_tanks, tank_failed
from warehouses.inspections.lot_goods import goods_of, named_as
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import mixed_tank_failed


def _hold(warrants: Iterable[Warrant], statement: Phrase) -> None:
    if unheld := [one for one in warrants if not one.held_under]:
        report_loss(SYSTEM, warrants=unheld, ground=Objection.Ground.QUALITY, statement=statement)


@receiver([mixed_tank_failed, report_corrected])
def hold_the_old_stock(inspection: Inspection, **_signal: Any) -> None:
    """At once, since the A and B samples only say who is liable."""
    if inspection.state != Inspection.State.SAMPLING:
        return
    for tank in named_as(inspection, goods_of(inspection), "slot"):
        statement = tank_failed(tank, inspection)
        notify([the_exchange().pk], inspection, statement)
        _hold(in_store(inspection.facility_id, inspection.product, tank).order_by("pk"), statement)


@receiver(accepted)
def hold_new_warrants(actor: Actor, issue: Issue, **_signal: Any) -> None:
    """An owner whose cargo passed gets its warrants, and with them its claim on the warehouse."""
    if not rulebook_for(issue.product, actor.day).liquid:
        return
    tanks = set(issue.warrants.values_list("slot", flat=True))
    for tank, report in failed_tanks(issue.facility_id, issue.product, tanks).items():
        _hold(issue.warrants.filter(slot=tank).order_by("pk"), tank_failed(tank, report))
