"""Loose goods leave truck by truck, and pay their handling as they go."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import F, QuerySet, Sum, Value
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.notices.services import notify
from receipts.outbound.application import THE_KEEPER
from receipts.outbound.ending import signature
from receipts.removals.briefing import BriefedForm
from receipts.removals.models import Removal, RemovalLoad
from receipts.removals.services import State, removals
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.db.records import about
from toolkit.forms.selection import name_some
from toolkit.wording import joined
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField, find_pieces
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import Fee, FeeKind
from warehouses.transport import Mode, TruckForm, VehicleField

loads = Process(RemovalLoad, ends=RemovalLoad.State.values)
BROUGHT_BY = Coalesce("piece__arrival__mode", Value(""))


class LoadForm(BriefedForm, TruckForm):
    field_order = ("vehicle", "pieces", "rest")

    vehicle = VehicleField()
    pieces = PieceNamesField(required=False)
    rest = forms.BooleanField(label=_("Or every piece that is still to leave"), required=False)
    driver = forms.CharField(label=_("Driver"), max_length=60, required=False)

    def prepare_page(self) -> None:
        self.initial["mode"] = Mode.TRUCK


@removals.action(
    _("Load a truck"),
    name="load",
    done=_("A load left"),
    by=THE_KEEPER,
    states=(State.VERIFIED,),
    remedy=put_right_by("removal-loads/void", "removal-loads/amend", "removal-loads/strike-out"),
    form=LoadForm,
    help=_("This takes the pieces off stock, and gives the gate pass."),
)
def load_truck(
    actor: Actor,
    removal: Removal,
    *,
    vehicle: str,
    pieces: Sequence[str] = (),
    rest: bool = False,
    **truck: Any,
) -> Reply:
    load = RemovalLoad(removal=removal, day=actor.day, vehicle=vehicle, released_by=signature(actor), **truck)
    refuse_if_any(load.ticket_problems())
    if bool(pieces) == rest:
        raise Refusal(Phrase("Name the pieces, or choose to take all, but not both."), field="pieces")
    lock_one(removal.facility)
    taken = still_here(removal, pieces) if pieces else removal.held
    load.weight = taken.aggregate(total=Sum("weight"))["total"]
    loads.open(actor, load, _("Left the warehouse"))
    removal.lines.filter(piece__in=taken).update(load=load)
    pieces_on(load).update(in_stock=False, left_on=load.day)
    charge_handling(actor, removal)
    if not removal.held.exists():
        removal.state = State.COMPLETED
    figures = {"vehicle": vehicle, "weight": load.weight, "unit": removal.unit, "load": load}
    news = Phrase("%(vehicle)s left with %(weight)s %(unit)s (%(load)s).", **figures)
    if load.net is not None:
        news = Phrase("%(news)s Its weighbridge ticket shows %(net)s t.", news=news, net=load.net)
    if is_off := removal.unit == "t" and load.is_off_its_ticket(load.weight, load.lines.count()):
        news = joined([news, Phrase("The two do not agree. Count the load again.")])
    notify([removal.owner_id], removal, news)
    return Reply(load, news, warns=is_off)


def still_here(removal: Removal, names: Sequence[str], field: str = "pieces") -> QuerySet[Piece]:
    found = find_pieces(names, Piece.objects.filter(pk__in=removal.lines.values("piece")), field=field)
    if gone := [piece for piece in found if not piece.in_stock]:
        raise Refusal(Phrase("These have already left: %(which)s.", which=name_some(gone)), field=field)
    return removal.held.filter(pk__in=[piece.pk for piece in found])


def pieces_on(load: RemovalLoad) -> QuerySet[Piece]:
    return Piece.objects.filter(pk__in=load.lines.values("piece"))


def charge_handling(actor: Actor, removal: Removal) -> None:
    """Inbound too, which is otherwise paid on issue. Each mode is charged on all that it has carried."""
    gone = removal.lines.exclude(load=None)
    charged = {(fee.kind, fee.mode): fee.quantity for fee in Fee.objects.filter(**about(removal))}
    carried = {
        (kind.value, mode): weight
        for kind, by in ((FeeKind.INBOUND, BROUGHT_BY), (FeeKind.OUTBOUND, F("load__mode")))
        for mode, weight in gone.annotate(by=by)
        .order_by("by")
        .values_list("by")
        .annotate(Sum("piece__weight"))
    }
    for (kind, mode), quantity in (dict.fromkeys(charged, Decimal(0)) | carried).items():
        if quantity != charged.get((kind, mode)):
            charge_fee(
                actor,
                removal,
                kind,
                facility=removal.facility,
                product=removal.product,
                payer=removal.owner,
                quantity=quantity,
                mode=mode,
            )


@removals.waits
def _waits(removal: Removal) -> Iterator[Wait]:
    if removal.state == State.VERIFIED:
        warehouse, label = removal.facility.operator_id, _("Load the loose goods")
        yield Wait(label, warehouse, TO_DO_THE_WORK, load_truck, otherwise=("load", "call-off"))
