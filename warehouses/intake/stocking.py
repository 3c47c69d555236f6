"""Committing a packing list, which takes its grouped pieces into stock, and taking some out again."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from django import forms
from django.db import IntegrityError, transaction
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.intake import gross_weight
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actors import Actor, Who
from toolkit.db.bulk import insert_rows
from toolkit.db.locking import lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from warehouses.declarations.services import declarations
from warehouses.inspections.services import call_off_unreported
from warehouses.intake.grouping import NumbersField, named_groups
from warehouses.intake.lots import assign_lots, lots_of
from warehouses.intake.models import Arrival, Finding, Group
from warehouses.intake.preview import BATCH, IN_PREVIEW, Member, consignment_of, members_by_group
from warehouses.intake.services import arrivals, room_problems
from warehouses.intake.slots import slot_problems
from warehouses.pieces.models import Piece
from warehouses.pieces.stock import already_in_stock

Members = Mapping[int, Sequence[Member]]
MOST_SHOWN = 200
ONCE_COMMITTED = Who(
    Phrase("the facility's staff, once the packing list is committed"),
    lambda actor, arrival: (
        THE_FACILITY.includes(actor, arrival) and arrival.listing == Arrival.Listing.COMMITTED
    ),
)


class CommitForm(ActionForm):
    leave_out = forms.BooleanField(label=_("Leave out the pieces that have a problem"), required=False)


@arrivals.action(
    _("Commit the packing list"),
    done=_("Packing list committed"),
    by=IN_PREVIEW,
    states=(Arrival.State.LOGGED,),
    form=CommitForm,
    help=_(
        "The pieces of the proposed warrants go into stock, and their weight becomes the arrival's. "
        "Pieces left over do not count, and can come in again with a later arrival."
    ),
)
def commit_list(actor: Actor, arrival: Arrival, *, leave_out: bool = False) -> Reply:
    groups, members = list(arrival.groups.all()), members_by_group(arrival.rows.all())
    weight = sum((group.weight for group in groups), Decimal(0))
    with declarations.changing(actor, arrival.declaration):
        # Two lists must not both find the same slot free.
        lock_one(arrival.facility)
        _refuse(
            *_list_problems(arrival, groups, leave_out=leave_out),
            *room_problems(arrival, weight),
            *slot_problems(arrival),
            *_in_stock(arrival, members),
        )
        _even_out(groups, members)
        _save_lots(arrival, members)
        _take_into_stock(arrival, members)
        arrival.listing, arrival.quantity = Arrival.Listing.COMMITTED, weight
        _describe(arrival, groups)
    return Reply(arrival, Phrase("%(weight)s %(unit)s is now in stock.", weight=weight, unit=arrival.unit))


def _refuse(*problems: Problem) -> None:
    more = len(problems) - MOST_SHOWN
    rest = [Problem(Phrase("And %(count)s more problems.", count=more))] if more > 0 else []
    refuse_if_any(replace(problem, field=None) for problem in (*problems[:MOST_SHOWN], *rest))


def _list_problems(arrival: Arrival, groups: Sequence[Group], *, leave_out: bool) -> Iterator[Problem]:
    if not groups:
        yield Problem(Phrase("The list makes no warrant."))
    if not leave_out and arrival.findings.filter(kind=Finding.Kind.PIECE).exists():
        yield Problem(
            Phrase("Some pieces have a problem. Enter a corrected list, or choose to leave them out.")
        )
    for finding in arrival.findings.filter(kind__in=(Finding.Kind.FILE, Finding.Kind.GROUP)).order_by("pk"):
        message = finding.message
        if finding.position:
            message = Phrase(
                "Proposed warrant %(number)s: %(problem)s", number=finding.position, problem=message
            )
        yield Problem(message, None, finding.citation, finding.row)


def _in_stock(arrival: Arrival, members: Members) -> Iterator[Problem]:
    pieces = [piece for group in members.values() for _row, piece in group]
    return already_in_stock(arrival.product, pieces, arrival.facility)


def _even_out(groups: Sequence[Group], members: Members) -> None:
    """Bales that count as thirtieths of a tonne are rounded; the first takes up what that loses."""
    for group in groups:
        first, *others = (row for row, _piece in members[group.position])
        rest = group.weight - sum(row.weight or 0 for row in others)
        if first.weight != rest:
            first.weight = rest
            first.save(update_fields=["weight"])


def _save_lots(arrival: Arrival, members: Members) -> None:
    assign_lots(arrival, members)
    rows, positions = defaultdict(list), defaultdict(list)
    for position, group in members.items():
        lots = ", ".join(sorted({row.lot for row, _piece in group}))
        positions[lots[:60]].append(position)
        for row, piece in group:
            if row.lot != piece.lot:
                rows[row.lot].append(row.pk)
    for lot, keys in rows.items():
        for start in range(0, len(keys), BATCH):
            arrival.rows.filter(pk__in=keys[start : start + BATCH]).update(lot=lot)
    for lots, some in positions.items():
        if lots:
            arrival.groups.filter(position__in=some).update(lot=lots)


def _take_into_stock(arrival: Arrival, members: Members) -> None:
    book, consignment = arrival.book, consignment_of(arrival)
    shared = {
        "product": arrival.product,
        "facility_id": arrival.facility_id,
        "arrival_id": arrival.pk,
        "owner_id": arrival.owner_id,
        "stocked_on": arrival.arrived_on,
        "standing": Piece.Standing.LOOSE,
    }
    pieces = (
        Piece(
            **shared,
            listed_id=row.pk,
            position=position,
            number=piece.number,
            producer=piece.producer,
            batch=piece.batch,
            produced_on=piece.produced_on,
            weight=row.weight,
            gross=gross_weight(book, consignment, piece) if book.bullion else None,
            purity=piece.purity,
            count=piece.count or 1,
            slot=row.slot,
        )
        for position, group in sorted(members.items())
        for row, piece in group
    )
    try:
        with transaction.atomic():
            insert_rows(pieces)
    except IntegrityError:
        # Another warehouse committed one of them since the check.
        _refuse(*_in_stock(arrival, members))
        raise


def _describe(arrival: Arrival, groups: Sequence[Group]) -> None:
    """The arrival, and so its issue, says only what holds for all of its warrants."""
    for name in ("producer", "brand", "grade", "size"):
        values = {getattr(group, name) for group in groups}
        setattr(arrival, name, values.pop() if len(values) == 1 else "")
    arrival.goods_date = min((group.goods_date for group in groups if group.goods_date), default=None)


class TakeOutForm(ReasonForm):
    field_order = ["warrants", "lot"]

    warrants = NumbersField(label=_("Proposed warrants"), required=False, help_text=_("Such as 1-3, 7."))
    lot = forms.CharField(label=_("Or all of an inspection lot"), max_length=60, required=False)


@arrivals.action(
    _("Take goods out"),
    done=_("Goods taken out"),
    by=ONCE_COMMITTED,
    states=(Arrival.State.LOGGED,),
    form=TakeOutForm,
    danger=True,
    help=_("For proposed warrants that turn out damaged, or fail inspection. The others go on without them."),
)
def take_out(
    actor: Actor, arrival: Arrival, *, reason: str, warrants: Sequence[int] = (), lot: str = ""
) -> None:
    positions = {group.position for group in named_groups(arrival, warrants)} if warrants else set()
    if lot:
        in_lot = arrival.groups.filter(position__in=arrival.rows.filter(lot=lot).values("position"))
        if not in_lot:
            raise Refusal(Phrase("There is no inspection lot “%(lot)s”.", lot=lot), field="lot")
        positions.update(group.position for group in in_lot)
    if not positions:
        raise Refusal(Phrase("Name the proposed warrants, or a lot."), field="warrants")
    kept = list(arrival.groups.exclude(position__in=positions))
    if not kept:
        raise Refusal(Phrase("That is all of the goods. Void the arrival instead."), field="warrants")
    lots = lots_of(arrival).keys()
    with declarations.changing(actor, arrival.declaration):
        arrival.pieces.filter(position__in=positions).update(in_stock=False, left_on=actor.day)
        arrival.rows.filter(position__in=positions).update(position=None)
        arrival.groups.filter(position__in=positions).delete()
        arrival.quantity = sum((group.weight for group in kept), Decimal(0))
        _describe(arrival, kept)
    call_off_unreported(actor, arrival, reason, lots=lots - lots_of(arrival).keys())
