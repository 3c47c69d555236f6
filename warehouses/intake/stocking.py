"""Committing a packing list, which takes its pieces into stock, and taking some out again."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Refusal
from rulebook.intake import gross_weight
from rulebook.intake.terms import date_source
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.db.bulk import insert_rows, update_rows
from toolkit.db.locking import lock_one
from toolkit.db.records import NOTHING
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from toolkit.wording import joined
from warehouses.declarations.deposits import warn_of_forfeit
from warehouses.declarations.services import declarations
from warehouses.inspections.services import call_off_unreported
from warehouses.intake.admission import room_problems, ticket_warning
from warehouses.intake.brand_watch import follow_brands
from warehouses.intake.commit_checks import cannot_keep, list_problems, refuse, sort_out, stock_problems
from warehouses.intake.grouping import NumbersField, named_groups
from warehouses.intake.hand_checks import settle_hand_checks
from warehouses.intake.lots import assign_lots
from warehouses.intake.models import Arrival, Group
from warehouses.intake.preview import BATCH, IN_PREVIEW, Member, as_piece, consignment_of
from warehouses.intake.process import THE_WAREHOUSE, arrivals, list_committed
from warehouses.intake.slots import slot_problems
from warehouses.pieces.models import Piece
from warehouses.pieces.stock import require_untouched, sound_weight

ZERO = Decimal(0)


class CommitForm(ActionForm):
    leave_out = forms.BooleanField(label=_("Leave out the pieces that have a problem"), required=False)
    keep_undeliverable = forms.BooleanField(
        label=_("Keep the pieces that have a problem on the books, as undeliverable"), required=False
    )
    slot = forms.CharField(
        label=_("Slot for the pieces in no proposed warrant"),
        max_length=40,
        required=False,
        help_text=_("Only if they do not lie where the list or the arrival says."),
    )


@arrivals.action(
    _("Commit the packing list"),
    done=_("Packing list committed"),
    by=IN_PREVIEW,
    states=(Arrival.State.LOGGED,),
    form=CommitForm,
    help=_(
        "Every sound piece goes into stock as the owner's loose goods, and their weight becomes the "
        "arrival's. Warrants are then cut from the goods of all the declaration's trucks."
    ),
    remedy=put_right_by("pieces/correct", "take-out", "void", "declarations/contest-deposit"),
)
def commit_list(
    actor: Actor,
    arrival: Arrival,
    *,
    leave_out: bool = False,
    keep_undeliverable: bool = False,
    slot: str = "",
) -> Reply:
    follow_brands(actor, arrival)
    if slot:
        arrival.rows.filter(position=None).update(slot=slot)
    groups = list(arrival.groups.all())
    rows = arrival.rows.defer("entered", "unread").order_by("row", "pk")
    listed = [(row, as_piece(row)) for row in rows.iterator(BATCH)]
    sound = [member for member in listed if not member[0].faulty]
    with declarations.changing(actor, arrival.declaration):
        # Two lists must not both find the same slot free.
        lock_one(arrival.facility)
        kept, unbookable = sort_out(arrival, listed) if keep_undeliverable else ([], [])
        refuse(
            *list_problems(arrival, is_decided=leave_out or keep_undeliverable),
            *(() if leave_out else cannot_keep(unbookable)),
            *room_problems(arrival, sum((group.weight for group in groups), ZERO)),
            *slot_problems(arrival),
            *stock_problems(arrival, sound),
        )
        _even_out(groups, sound)
        _save_lots(arrival, groups, sound)
        settle_hand_checks(arrival, [piece for _row, piece in (*sound, *kept)])
        _take_into_stock(arrival, [*sound, *kept])
        arrival.listing, arrival.quantity = Arrival.Listing.COMMITTED, _weight(sound)
        describe(arrival, groups, sound)
    list_committed.send(Arrival, actor=actor, arrival=arrival)
    return _outcome(arrival, listed, kept)


def _weight(members: Sequence[Member]) -> Decimal:
    return sum((row.weight or ZERO for row, _piece in members), ZERO)


def _outcome(arrival: Arrival, listed: Sequence[Member], kept: Sequence[Member]) -> Reply:
    said = [Phrase("%(weight)s %(unit)s is now in stock.", weight=arrival.quantity, unit=arrival.unit)]
    if kept:
        said.append(Phrase("Pieces kept as undeliverable: %(count)s.", count=len(kept)))
    if left_out := sum(row.faulty for row, _piece in listed) - len(kept):
        said.append(Phrase("Pieces left out: %(count)s.", count=left_out))
    if warning := ticket_warning(arrival, _weight(listed), len(listed)):
        said.append(warning)
    return Reply(arrival, joined(said), warns=bool(warning))


def _by_position(members: Sequence[Member]) -> dict[int | None, list[Member]]:
    grouped = defaultdict(list)
    for member in members:
        grouped[member[0].position].append(member)
    return grouped


def _even_out(groups: Sequence[Group], sound: Sequence[Member]) -> None:
    """Bales that count as thirtieths of a tonne are rounded; the first takes up what that loses."""
    members, changed = _by_position(sound), []
    for group in groups:
        (first, _piece), *others = members[group.position]
        if first.weight != (rest := group.weight - _weight(others)):
            first.weight = rest
            changed.append(first)
    update_rows(changed, ["weight"])


def _save_lots(arrival: Arrival, groups: Sequence[Group], sound: Sequence[Member]) -> None:
    members = _by_position(sound)
    parts = [members[position] for position in sorted(filter(None, members))]
    assign_lots(arrival, [*parts, *([member] for member in members[None])])
    update_rows((row for row, piece in sound if row.lot != piece.lot), ["lot"])
    for group in groups:
        group.lot = ", ".join(sorted({row.lot for row, _piece in members[group.position]}))[:60]
    update_rows((group for group in groups if group.lot), ["lot"])


def _take_into_stock(arrival: Arrival, members: Sequence[Member]) -> None:
    book, consignment = arrival.book, consignment_of(arrival)
    shared = {
        "product": arrival.product,
        "facility_id": arrival.facility_id,
        "arrival_id": arrival.pk,
        "owner_id": arrival.owner_id,
        "stocked_on": arrival.arrived_on,
    }
    pieces = (
        Piece(
            **shared,
            standing=Piece.Standing.UNDELIVERABLE if row.faulty else Piece.Standing.LOOSE,
            listed_id=row.pk,
            position=row.position,
            number=piece.number,
            producer=piece.producer,
            batch=piece.batch,
            produced_on=piece.produced_on,
            weight=row.weight,
            gross=gross_weight(book, consignment, piece) if book.bullion else None,
            purity=piece.purity,
            count=max(piece.count or 1, 1),
            slot=row.slot,
        )
        for row, piece in sorted(members, key=lambda member: member[0].position or len(members) + 1)
    )
    try:
        with transaction.atomic():
            insert_rows(pieces)
    except IntegrityError:
        # Another warehouse committed one of them since the check.
        refuse(*stock_problems(arrival, members))
        raise


def describe(arrival: Arrival, groups: Sequence[Group], sound: Sequence[Member] = ()) -> None:
    """The arrival says only what holds for all its own warrants or, where it makes none, all its pieces."""
    goods: Sequence[Any] = groups or [piece for _row, piece in sound]
    for name in ("producer", "brand", "grade", "size") if goods else ():
        values = {getattr(one, name) for one in goods}
        setattr(arrival, name, values.pop() if len(values) == 1 else "")
    dated = "produced_on" if date_source(arrival.book, arrival.origin) == "production" else "imported_on"
    days = [getattr(one, "goods_date" if groups else dated) for one in goods]
    arrival.goods_date = min(filter(None, days), default=None if goods else arrival.goods_date)


ONCE_COMMITTED = Who(
    Phrase("the facility's staff, once the packing list is committed"),
    lambda actor, arrival: (
        THE_WAREHOUSE.includes(actor, arrival) and arrival.listing == Arrival.Listing.COMMITTED
    ),
)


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
    remedy=put_right_by("declarations/contest-marking"),
)
def take_out(
    actor: Actor, arrival: Arrival, *, reason: str, warrants: Sequence[int] = (), lot: str = ""
) -> None:
    positions = {group.position for group in named_groups(arrival, warrants)} if warrants else set()
    if lot:
        if not arrival.pieces.filter(listed__lot=lot, in_stock=True).exists():
            raise Refusal(Phrase("There is no inspection lot “%(lot)s”.", lot=lot), field="lot")
        positions.update(filter(None, arrival.rows.filter(lot=lot).values_list("position", flat=True)))
    elif not positions:
        raise Refusal(Phrase("Name the proposed warrants, or a lot."), field="warrants")
    named = Q(position__in=positions) | (Q(listed__lot=lot) if lot else NOTHING)
    going, staying = arrival.pieces.filter(named), arrival.pieces.filter(in_stock=True).exclude(named)
    if not staying.exists():
        raise Refusal(Phrase("That is all of the goods. Void the arrival instead."), field="warrants")
    with declarations.changing(actor, arrival.declaration) as declaration:
        lock_one(arrival.facility)
        require_untouched(going)
        emptied = set(going.values_list("listed__lot", flat=True)) - set(
            staying.values_list("listed__lot", flat=True)
        )
        going.update(in_stock=False, left_on=actor.day, standing=Piece.Standing.UNDELIVERABLE)
        arrival.rows.filter(position__in=positions).update(position=None)
        arrival.groups.filter(position__in=positions).delete()
        arrival.quantity = sound_weight(arrival)
        describe(arrival, list(arrival.groups.all()))
        Arrival.objects.filter(pk=arrival.pk).update(quantity=arrival.quantity)
        text = Phrase(
            "Goods of %(arrival)s were taken off the books (%(reason)s).", arrival=arrival, reason=reason
        )
        warn_of_forfeit(declaration, text)
    call_off_unreported(actor, arrival, reason, lots=emptied - {""})
