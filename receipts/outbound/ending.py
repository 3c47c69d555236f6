"""Warrants are cancelled as their goods go, and the outbound ends with the last."""

from collections.abc import Sequence
from decimal import Decimal
from textwrap import shorten

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from receipts.outbound.inspection import certified_weight, report_on, takes_a_report
from receipts.outbound.models import Outbound
from receipts.outbound.scale import ZERO
from receipts.outbound.settlement import charge_handling, settle_weight
from receipts.outbound.weighing import weight_that_counts
from receipts.warrants import journal
from receipts.warrants.models import Warrant
from rulebook.text import Phrase
from toolkit.actors import Actor


def signature(actor: Actor) -> str:
    return (actor.user.name or actor.user.username) if actor.user else ""


def cancel(actor: Actor, outbound: Outbound, warrants: Sequence[Warrant]) -> None:
    if warrants:
        journal.move(actor, warrants, _("Cancelled: the goods left the warehouse"), outbound, **journal.GONE)


def note_loaded(actor: Actor, outbound: Outbound, loaded: dict[Warrant, Decimal]) -> None:
    changed = [warrant for warrant, weight in loaded.items() if weight != warrant.loaded]
    texts = {}
    for warrant in changed:
        warrant.loaded = loaded[warrant]
        texts[warrant.pk] = Phrase(
            "Left so far: %(weight)s %(unit)s", weight=warrant.loaded, unit=warrant.unit
        )
    if changed:
        journal.note_loading(actor, changed, texts, outbound)


def name_vehicles(outbound: Outbound) -> None:
    plates = dict.fromkeys(outbound.loads_gone.exclude(vehicle="").values_list("vehicle", flat=True))
    outbound.vehicles = shorten(", ".join(plates), 200, placeholder=" …")


def end(actor: Actor, outbound: Outbound, *, gauged: Decimal | None = None) -> None:
    """For an outbound that holds no more warrants. `gauged`: what came out of the tanks.

    Calling it again, after a further load or a correction, settles the difference.
    """
    book, report, loads = outbound.book, report_on(outbound), list(outbound.loads_gone)
    lines = list(outbound.lines.select_related("warrant").order_by("warrant"))
    counted = gauged or outbound.corrected_weight or certified_weight(outbound, report)
    by_books = ZERO if counted else sum((line.warrant.weight for line in lines if not line.measured), ZERO)
    by_scale = counted or sum((line.measured or ZERO for line in lines), ZERO)
    outbound.weighing = weight_that_counts(book, (line.warrant.origin for line in lines), by_books, by_scale)
    outbound.weight = outbound.weighing.value
    scale = [load.on_scale for load in loads]
    outbound.scale_weight = gauged or (sum(filter(None, scale), ZERO) if all(scale) else None)
    outbound.handed_over_on, outbound.recorded_on = max(load.day for load in loads), actor.day
    outbound.inspected = bool(report) if takes_a_report(outbound) else None
    outbound.reported_on = report.reported_on if report else None
    name_vehicles(outbound)
    if not book.bullion:
        settle_weight(actor, outbound, [line.warrant for line in lines])
    charge_handling(actor, outbound)
    outbound.released_by = loads[-1].released_by
    if outbound.state not in Outbound.CONFIRMED:
        text = _("The goods have left. Countersign the outbound confirmation.")
        notify([outbound.owner_id], outbound, text)
        outbound.state = Outbound.State.RELEASED
