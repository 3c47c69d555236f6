"""Inspection lots: the proposed warrants that one inspector's report may cover."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import count

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY, THE_OWNER
from exchange.participants.models import Participant
from rulebook.errors import Problem, Refusal
from rulebook.intake.likeness import Likeness
from rulebook.schema import for_origin
from rulebook.schema.warehouse import Inspection as LotRule
from rulebook.text import Phrase
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from warehouses.inspections.checks import inspection_problems, latest_reports
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import InspectorForm, request_inspection
from warehouses.intake.models import Arrival
from warehouses.intake.preview import Member
from warehouses.intake.services import arrivals


@dataclass
class _Lot:
    name: str
    weight: Decimal
    dates: set[date]

    def takes(self, rule: LotRule, weight: Decimal, dates: set[date]) -> bool:
        both = self.dates | dates
        too_long = rule.lot_span_days and both and (max(both) - min(both)).days >= rule.lot_span_days
        return not too_long and not (rule.lot_maximum and self.weight + weight > rule.lot_maximum)


def assign_lots(arrival: Arrival, members: Mapping[int, Sequence[Member]]) -> None:
    """Give the rows that name no lot one, keeping each warrant's like pieces together. Saves nothing."""
    rule = for_origin(arrival.book.warehouse.inspection, arrival.origin)
    if rule is None:
        return
    likeness = Likeness(arrival.book, arrival.origin)
    parts = defaultdict(list)
    for position, group in sorted(members.items()):
        for row, piece in group:
            if not piece.lot:
                parts[tuple(likeness.value(piece, name) for name in rule.lot_alike), position].append(
                    (row, piece)
                )
    named = {piece.lot for group in members.values() for _row, piece in group}
    names = (name for name in map(str, count(1)) if name not in named)
    filling: dict[object, _Lot] = {}
    for (kind, _position), part in parts.items():
        weight = sum((row.weight or Decimal(0) for row, _piece in part), Decimal(0))
        dates = {piece.produced_on for _row, piece in part if piece.produced_on}
        if kind not in filling or not filling[kind].takes(rule, weight, dates):
            filling[kind] = _Lot(next(names), Decimal(0), set())
        lot = filling[kind]
        lot.weight += weight
        lot.dates |= dates
        for row, _piece in part:
            row.lot = lot.name


def lots_of(arrival: Arrival) -> dict[str, Decimal]:
    """Each lot's weight, by its name."""
    lots = arrival.rows.exclude(position=None).exclude(lot="").values_list("lot").annotate(Sum("weight"))
    return dict(sorted(lots, key=lambda lot: (len(lot[0]), lot[0])))


def unrequested_lots(arrival: Arrival) -> dict[str, Decimal]:
    standing = Inspection.objects.filter(**about(arrival)).exclude(state=Inspection.State.WITHDRAWN)
    asked, lots = set(standing.values_list("lot", flat=True)), lots_of(arrival)
    if len(lots) == 1 and "" in asked:
        return {}
    return {lot: weight for lot, weight in lots.items() if lot not in asked}


def report_problems(arrival: Arrival) -> Iterator[Problem]:
    book, lots = arrival.book, lots_of(arrival)
    yield from inspection_problems(book, arrival, lots=lots)
    if len(lots) > 1 and latest_reports(arrival, Purpose.INTAKE).keys() == {""}:
        message = Phrase("The goods are %(count)s lots, and each needs its own report.", count=len(lots))
        yield Problem(message, citation=book.cite(for_origin(book.warehouse.inspection, arrival.origin)))


def _has_lots_to_inspect(actor: Actor, arrival: Arrival) -> None:
    if not unrequested_lots(arrival):
        raise Refusal(Phrase("An inspection has been asked for on every lot."))


_EITHER_SIDE = THE_OWNER | THE_FACILITY
ONCE_IN_LOTS = Who(
    Phrase("the owner or the facility's staff, once the goods are in lots"),
    lambda actor, arrival: _EITHER_SIDE.includes(actor, arrival) and bool(lots_of(arrival)),
)


@arrivals.action(
    _("Have every lot inspected"),
    done=_("Inspections requested"),
    by=ONCE_IN_LOTS,
    states=(Arrival.State.LOGGED,),
    check=_has_lots_to_inspect,
    form=InspectorForm,
    help=_("One request goes to the inspector for each lot that has none yet."),
)
def inspect_lots(actor: Actor, arrival: Arrival, *, inspector: Participant) -> None:
    rule = for_origin(arrival.book.warehouse.inspection, arrival.origin)
    earliest = arrival.arrived_on if rule and rule.sampled_in_warehouse else None
    for lot, weight in unrequested_lots(arrival).items():
        request_inspection(
            actor,
            arrival,
            purpose=Purpose.INTAKE,
            inspector=inspector,
            lot=lot,
            quantity=weight,
            earliest_on=earliest,
        )
