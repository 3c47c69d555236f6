"""On the way in, the books take the weight that the inspector certified."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.dispatch import Signal, receiver
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from exchange.participants.models import the_exchange
from receipts.certified.pieces import (
    ZERO,
    beyond_their_limit,
    book_shares,
    obstacles,
    shares_of,
    tell_holders,
)
from receipts.issues.models import Issue
from receipts.shares import shares_by
from receipts.warrants.models import State, Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock_one
from toolkit.db.records import about
from toolkit.timeline import record
from warehouses.declarations.services import declarations
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.lot_goods import pieces_of, tankers_of
from warehouses.inspections.models import Inspection
from warehouses.inspections.services import concluded, inspections, tell_parties
from warehouses.inspections.weights import governs
from warehouses.intake.admission import room_problems
from warehouses.intake.models import Arrival
from warehouses.intake.process import arrivals, list_committed
from warehouses.pieces.stock import sound_weight

certified_beyond_the_limit = Signal()
"""Sent with `actor`, the `inspection`, and the live `warrants` that it puts outside their limit."""


def _is_unbooked(report: Inspection) -> bool:
    if not governs(report):
        return False
    if report.book.liquid:
        weights = list(tankers_of(report).values_list("quantity", flat=True))
        return bool(weights) and sum(weights) != report.weight
    return report.booked_weight != report.weight and pieces_of(report).exists()


def _announce(actor: Actor, report: Inspection, before: Decimal, after: Decimal) -> None:
    if before != after:
        text = Phrase(
            "The inspector's weight counts: goods booked at %(before)s %(unit)s now weigh %(after)s.",
            before=before,
            after=after,
            unit=report.unit,
        )
        record(actor, report, text)
        tell_parties(report, text)


def _book_pieces(actor: Actor, report: Inspection) -> list[Problem]:
    """Returns what stands in the way, and then changes nothing."""
    lock_one(report.facility)
    shares = shares_of(report)
    if problems := list(obstacles(report, shares)):
        return problems
    before = sum((piece.weight for piece in shares), ZERO)
    book_shares(actor, report, shares)
    report.booked_weight = report.weight
    Inspection.objects.filter(pk=report.pk).update(booked_weight=report.weight)
    _announce(actor, report, before, sum(shares.values(), ZERO))
    return []


def _book_tankers(actor: Actor, report: Inspection) -> None:
    assert report.weight
    with declarations.changing(actor, tankers_of(report).earliest("pk").declaration):
        trucks = list(tankers_of(report).order_by("pk"))
        if any(truck.state != Arrival.State.LOGGED for truck in trucks):
            raise Refusal(Phrase("Warrants have been applied for. Use “Correct the weight” on the arrival."))
        logged = [truck.quantity for truck in trucks]
        for given, share in zip(trucks, shares_by(report.weight, logged), strict=True):
            with arrivals.changing(actor, given) as truck:
                truck.quantity = share
                record(actor, truck, _("Certified weight booked"), [(_("Quantity"), share)])
        refuse_if_any(Problem(one.message, None, one.citation) for one in room_problems(truck, share))
    _announce(actor, report, sum(logged, ZERO), report.weight)


_ANY_SIDE = THE_OWNER | THE_FACILITY | EXCHANGE


@inspections.action(
    _("Book the certified weight"),
    name="book-weight",
    done=_("Certified weight booked"),
    by=Who(
        Phrase("the owner, the facility's staff or exchange staff, while the books differ from the report"),
        lambda actor, report: _ANY_SIDE.includes(actor, report) and _is_unbooked(report),
    ),
    states=(Inspection.State.PASSED,),
    help=_("The lot's trucks or pieces share it in proportion to their weights on the books."),
    remedy=put_right_by("correct-report"),
)
def book_weight(actor: Actor, inspection: Inspection) -> None:
    if inspection.book.liquid:
        _book_tankers(actor, inspection)
    else:
        refuse_if_any(_book_pieces(actor, inspection))


@receiver([concluded, report_corrected])
def follow_the_weight(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    """A report is never refused for what it does to the books. Whoever relies on them is told instead."""
    if not _is_unbooked(inspection):
        return
    if inspection.book.liquid:
        under = Warrant.objects.filter(issue__trucks__in=tankers_of(inspection))
    elif _book_pieces(actor, inspection):
        under = Warrant.objects.filter(pieces__piece__in=pieces_of(inspection), pieces__bound=True)
    else:
        return
    text = Phrase(
        "%(inspection)s certifies %(weight)s %(unit)s, which is not the weight on the books.",
        inspection=inspection,
        weight=inspection.weight,
        unit=inspection.unit,
    )
    tell_parties(inspection, text)
    if warrants := list(under.exclude(state=State.CANCELLED).distinct()):
        notify([the_exchange().pk], inspection, text)
        tell_holders(warrants, text)
        beyond = _tanks_beyond(inspection) if inspection.book.liquid else _cuts_beyond(inspection)
        if live := [one for one in warrants if one in beyond and one.state == State.LIVE and not one.loaded]:
            certified_beyond_the_limit.send(Inspection, actor=actor, inspection=inspection, warrants=live)


def _cuts_beyond(report: Inspection) -> set[Warrant]:
    return {one for _issue, one, _problem in beyond_their_limit(report, shares_of(report)) if one}


def _tanks_beyond(report: Inspection) -> set[Warrant]:
    """An issue's warrants share its weight evenly, so they are outside the limit together."""
    assert report.weight
    trucks = list(tankers_of(report).order_by("pk"))
    shares = shares_by(report.weight, [truck.quantity for truck in trucks])
    gains: dict[Issue, Decimal] = defaultdict(Decimal)
    for truck, share in zip(trucks, shares, strict=True):
        for issue in truck.issues_served.filter(state__in=(Issue.State.ISSUED, Issue.State.ACCEPTED)):
            gains[issue] += share - truck.quantity
    beyond = [
        issue
        for issue, gain in gains.items()
        if over_short_problems(report.book, issue.quantity, issue.weight + gain, issue.origin)
    ]
    return set(Warrant.objects.filter(issue__in=beyond))


@receiver(list_committed)
def take_an_earlier_report(actor: Actor, arrival: Arrival, **_signal: Any) -> None:
    passed = Inspection.objects.filter(**about(arrival), state=Inspection.State.PASSED)
    for given in passed.order_by("pk") if arrival.book.warehouse.inspection else ():
        with inspections.changing(actor, given) as inspection:
            follow_the_weight(actor, inspection)
        arrival.quantity = sound_weight(arrival)
