"""Goods in tanks are one pool: loads add up, and fill the warrants in order (R12)."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from receipts.outbound.application import State, outbounds
from receipts.outbound.ending import cancel, end, note_loaded
from receipts.outbound.inspection import awaited_report, report_on
from receipts.outbound.models import Outbound, OutboundLine, OutboundLoad
from receipts.outbound.scale import ZERO
from receipts.warrants import claims
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, refuse_if_any
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.timeline import record
from warehouses.liquids.checks import outbound_problems


def take_temperature(outbound: Outbound, load: OutboundLoad) -> Iterator[Problem]:
    """The day's first load needs a temperature, unless an inspector has certified one."""
    report = report_on(outbound)
    certified = report.temperature if report else None
    today = outbound.loads_gone.filter(day=load.day).exclude(temperature=None).last()
    if load.temperature is None:
        load.temperature = certified or (today.temperature if today else None)
    outbound.temperature = certified or load.temperature
    yield from outbound_problems(outbound.book, temperature=load.temperature)


def weight_problems(outbound: Outbound, weight: Decimal) -> Iterator[Problem]:
    if abs(weight - outbound.quantity) > (outbound.leeway or ZERO):
        for found in over_short_problems(outbound.book, outbound.quantity, weight):
            yield Problem(Phrase("In all: %(problem)s", problem=found.message), "weight", found.citation)


def is_enough(outbound: Outbound, weight: Decimal) -> bool:
    return weight >= outbound.quantity - outbound.book.over_short_limit(outbound.quantity)


def reckon_tanks(
    actor: Actor, outbound: Outbound, held: Sequence[Warrant], *, last: bool = False
) -> Phrase | None:
    """Cancel the warrants that the loads have filled. Returns anything that the clerk should know."""
    total, awaited = outbound.weight_gone, awaited_report(outbound)
    if last or total >= outbound.quantity:
        refuse_if_any(weight_problems(outbound, total))
        if not awaited:
            _finish(actor, outbound, held, total)
            return None
    drawn, filled = total - outbound.quantity + sum(warrant.quantity for warrant in held), 0
    while filled < len(held) - 1 and drawn >= held[filled].quantity:
        drawn -= held[filled].quantity
        filled += 1
    _cancel(actor, outbound, held[:filled])
    begun = {held[filled]: min(max(drawn, ZERO), held[filled].quantity)}
    note_loaded(actor, outbound, dict.fromkeys(held[filled:], ZERO) | begun)
    if not (last or is_enough(outbound, total)):
        return None
    if awaited:
        return Phrase("Release the goods once %(inspection)s has its report.", inspection=awaited)
    return Phrase("That is within the over-short limit, so the outbound ends with today's last load.")


def _cancel(actor: Actor, outbound: Outbound, warrants: Sequence[Warrant]) -> None:
    if not warrants:
        return
    day = outbound.loads_gone.aggregate(day=Max("day"))["day"]
    insert_rows(OutboundLine(outbound=outbound, warrant=one, pieces=0, left_on=day) for one in warrants)
    cancel(actor, outbound, warrants)


def _finish(actor: Actor, outbound: Outbound, held: Sequence[Warrant], total: Decimal) -> None:
    if report := report_on(outbound):
        total = outbound.corrected_weight or report.weight or total
        outbound.temperature = report.temperature or outbound.temperature
        refuse_if_any(
            [
                *weight_problems(outbound, total),
                *outbound_problems(outbound.book, temperature=outbound.temperature),
            ]
        )
    _cancel(actor, outbound, held)
    if outbound.count == 1:
        outbound.lines.update(scale_weight=total)
    end(actor, outbound, gauged=total)


def _end_with_the_day(actor: Actor, outbound: Outbound) -> None:
    record(actor, outbound, _("Ended with the day's last load, within the over-short limit"))
    reckon_tanks(actor, outbound, claims.lock_held(actor, outbound), last=True)


@outbounds.waits
def _waits(outbound: Outbound) -> Iterator[Wait]:
    """Where there is an inspection, its report is the last word, and the warehouse releases on it."""
    if outbound.state != State.VERIFIED or not outbound.book.liquid:
        return
    latest, inspected = outbound.loads_gone.last(), awaited_report(outbound) or report_on(outbound)
    if latest and not inspected and is_enough(outbound, outbound.weight_gone):
        yield Wait(None, due=latest.day, then=_end_with_the_day)
