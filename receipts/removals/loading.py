"""Loose goods leave truck by truck, and pay their handling as they go."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q, QuerySet, Sum, Value
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY
from receipts.outbound.ending import signature
from receipts.removals.briefing import BriefedForm
from receipts.removals.models import Removal, RemovalLoad
from receipts.removals.services import State, removals
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from toolkit.wording import joined
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField, find_pieces
from warehouses.pieces.stock import require_nowhere_else
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import FeeKind
from warehouses.transport import Mode, TruckForm, VehicleField

loads = Process(RemovalLoad)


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
    by=THE_FACILITY,
    states=(State.VERIFIED,),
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
    taken = _still_here(removal, pieces) if pieces else removal.held
    load.weight = taken.aggregate(total=Sum("weight"))["total"]
    loads.open(actor, load, _("Left the warehouse"))
    removal.lines.filter(piece__in=taken).update(load=load)
    _pieces_on(load).update(in_stock=False, left_on=load.day)
    _charge_handling(actor, load, _modes_in(load))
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


def _still_here(removal: Removal, names: Sequence[str]) -> QuerySet[Piece]:
    found = find_pieces(names, Piece.objects.filter(pk__in=removal.lines.values("piece")))
    if gone := [piece for piece in found if not piece.in_stock]:
        raise Refusal(Phrase("These have already left: %(which)s.", which=name_some(gone)), field="pieces")
    return removal.held.filter(pk__in=[piece.pk for piece in found])


def _pieces_on(load: RemovalLoad) -> QuerySet[Piece]:
    return Piece.objects.filter(pk__in=load.lines.values("piece"))


BROUGHT_BY = Coalesce("piece__arrival__mode", Value(""))


def _modes_in(load: RemovalLoad) -> list[str]:
    return sorted(set(load.lines.values_list(BROUGHT_BY, flat=True)))


def _charge_handling(actor: Actor, load: RemovalLoad, modes_in: Sequence[str]) -> None:
    """Inbound too, which is otherwise paid on issue. Each mode is charged on all that it has carried."""
    removal = load.removal
    gone = removal.lines.exclude(load=None).alias(brought_by=BROUGHT_BY)
    services = [(FeeKind.INBOUND, mode, Q(brought_by=mode)) for mode in modes_in]
    for kind, mode, carried in (*services, (FeeKind.OUTBOUND, load.mode, Q(load__mode=load.mode))):
        charge_fee(
            actor,
            removal,
            kind,
            facility=removal.facility,
            product=removal.product,
            payer=removal.owner,
            quantity=gone.filter(carried).aggregate(total=Sum("piece__weight"))["total"] or Decimal(0),
            mode=mode,
        )


@loads.action(
    _("Void the load"),
    done=_("Load voided"),
    by=THE_FACILITY,
    states=(RemovalLoad.State.LEFT,),
    form=ReasonForm,
    danger=True,
    help=_("Only for goods that never left: they go back into stock. The owner is told."),
)
def void(actor: Actor, load: RemovalLoad, *, reason: str) -> None:
    with removals.changing(actor, load.removal) as removal:
        lock_one(removal.facility)
        pieces, modes_in = _pieces_on(load), _modes_in(load)
        require_nowhere_else(list(pieces))
        record(actor, load, _("Put back into stock"), [(_("Pieces"), ", ".join(map(str, pieces)))])
        if removal.state == State.CALLED_OFF:
            pieces.update(in_stock=True, left_on=None, claim_key="")
            load.lines.all().delete()
        else:
            pieces.update(in_stock=True, left_on=None)
            load.lines.update(load=None)
        if removal.state == State.COMPLETED:
            # The collector's check ended with the case, so it is made again.
            removal.state = State.APPLIED
        load.state = RemovalLoad.State.VOID
        _charge_handling(actor, load, modes_in)
        news = Phrase("%(load)s was voided: %(reason)s", load=load, reason=reason)
        record(actor, removal, news)
        notify([removal.owner_id], removal, news)


@removals.waits
def _waits(removal: Removal) -> Iterator[Wait]:
    if removal.state == State.VERIFIED:
        yield Wait(_("Load the loose goods"), removal.facility.operator_id, action=load_truck)
