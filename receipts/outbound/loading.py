"""The goods leave truck by truck."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from receipts.outbound.application import THE_KEEPER, State, outbounds
from receipts.outbound.briefing import BriefedForm
from receipts.outbound.ending import signature
from receipts.outbound.inspection import is_inspectable, require_no_report_pending
from receipts.outbound.models import LoadLine, Outbound, OutboundLoad
from receipts.outbound.picking import Rows, Yard, still_here, without_pieces
from receipts.outbound.reckoning import reckon
from receipts.outbound.scale import ZERO, goes_by_the_bar, put_on_the_scale, ticket_problems
from receipts.outbound.stock import take_off_stock
from receipts.outbound.tanks import reckon_tanks, take_temperature
from receipts.warrants import claims
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.actions.action import Reply, WrongState
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField, NumberField, QuantityField
from toolkit.forms.rows import RowsField
from toolkit.forms.selection import MAX_SELECTED
from toolkit.wording import joined
from warehouses.pieces.naming import PieceNamesField
from warehouses.transport import Mode, TruckForm, VehicleField

loads = Process(OutboundLoad, ends=OutboundLoad.State.values)


class ScaleForm(ActionForm):
    weight = QuantityField(
        label=_("Scale weight"),
        required=False,
        help_text=_("Net of packaging and of the vehicle. Without it, the ticket's net is taken."),
    )
    weights = RowsField(
        {
            "number": forms.CharField(label=_("Warrant or piece"), max_length=60),
            "weight": QuantityField(label=_("Scale weight")),
        },
        label=_("Or weights one by one"),
        required=False,
        max_rows=MAX_SELECTED,
    )
    scale_agreed = forms.BooleanField(
        label=_("Beyond the scale difference, the owner agrees that the scale weight counts"), required=False
    )

    def drop(self, *names: str) -> None:
        for name in names:
            self.fields.pop(name, None)

    def suit(self, book: Rulebook) -> None:
        self.fields["weight"].label = f"{self.fields['weight'].label} ({book.unit})"
        if book.warrant.measure == "air_dry":
            self.fields["weight"].help_text = _("Air-dry. A weighbridge ticket is only kept on record.")
        if goes_by_the_bar(book):
            self.fields["weight"].help_text = _("The gross weight of the bars.")
            self.drop("ticket", "gross", "tare")
        self.drop(*(("weights", "scale_agreed") if book.liquid else ("temperature",)))
        if book.bullion:
            self.drop("scale_agreed")


class HandoverForm(ScaleForm, BriefedForm):
    temperature = NumberField(
        label=_("Temperature (°C)"), required=False, min_value=-50, max_value=400, decimal_places=1
    )
    objection = NoteField(label=_("Objection that the collector raises at handover"), required=False)

    def prepare_page(self) -> None:
        latest = self.subject.loads_gone.last()
        self.initial["mode"] = latest.mode if latest else Mode.TRUCK


class LoadForm(HandoverForm, TruckForm):
    field_order = (
        "vehicle",
        "pieces",
        "parts",
        "weight",
        "temperature",
        "last",
        "mode",
        "ticket",
        "gross",
        "tare",
        "driver",
    )

    vehicle = VehicleField()
    pieces = PieceNamesField(
        label=_("Pieces on the truck"),
        required=False,
        help_text=_(
            "Scan their labels, or type their numbers, one a line. A warrant's number takes all of it."
        ),
    )
    parts = RowsField(
        {
            "number": forms.CharField(label=_("Warrant or piece"), max_length=60),
            "count": forms.IntegerField(label=_("Bags or bales"), min_value=1, required=False),
            "weight": QuantityField(label=_("Book weight"), required=False),
        },
        label=_("Taken in part"),
        required=False,
        help_text=_("So many bags or bales of a row, or so much weight of a warrant that lists no pieces."),
    )
    last = forms.BooleanField(label=_("This is the last load"), required=False)
    driver = forms.CharField(label=_("Driver"), max_length=60, required=False)

    def prepare(self) -> None:
        book = self.subject.book
        self.suit(book)
        if book.liquid:
            self.drop("pieces", "parts")
        if self.is_bound:
            self.drop(*(name for name in self._useless() if name in self.fields and not self[name].data))

    def prepare_page(self) -> None:
        super().prepare_page()
        self.drop(*self._useless())

    def _useless(self) -> Iterator[str]:
        """What a page leaves out for these goods. The API takes the same inputs from first load to last."""
        outbound = self.subject
        if not (outbound.book.liquid or without_pieces(outbound).exists()):
            yield "last"
            if not still_here(outbound).filter(piece__count__gt=1).exists():
                yield "parts"
        if not is_inspectable(outbound):
            yield "objection"


def _require_open(actor: Actor, outbound: Outbound) -> None:
    """A day's loads out of a tank are taken together (R12). Bars stay until their inspector has reported."""
    if outbound.state == State.RELEASED and not (
        outbound.book.liquid and outbound.loads_gone.filter(day=actor.day).exists()
    ):
        raise WrongState(Phrase("Everything has left."))
    if not outbound.book.liquid:
        require_no_report_pending(actor, outbound)


@outbounds.action(
    _("Load a truck"),
    name="load",
    done=_("A load left"),
    by=THE_KEEPER,
    states=(State.VERIFIED, State.RELEASED),
    form=LoadForm,
    check=_require_open,
    help=_("This gives the gate pass. A warrant is cancelled as the last of it leaves."),
    remedy=put_right_by(
        *(f"outbound-loads/{name}" for name in ("correct", "void", "amend", "strike-out", "deny-agreement"))
    ),
)
def load_truck(
    actor: Actor,
    outbound: Outbound,
    *,
    vehicle: str,
    pieces: Sequence[str] = (),
    parts: Rows = (),
    weight: Decimal | None = None,
    weights: Rows = (),
    last: bool = False,
    objection: str = "",
    **truck: Any,
) -> Reply:
    load = draft_load(actor, outbound, objection, vehicle=vehicle, scale_weight=weight, **truck)
    held = claims.lock_held(actor, outbound)
    if outbound.book.liquid:
        warning = send_from_tanks(actor, load, held, last=last)
    else:
        lines = _picked(Yard(outbound, held), load, pieces, parts, last=last)
        warning = send_off(actor, load, held, lines, weights)
    figures = {"vehicle": vehicle, "weight": load.weight, "unit": outbound.unit, "load": load}
    news = with_warning(Phrase("%(vehicle)s left with %(weight)s %(unit)s (%(load)s).", **figures), warning)
    notify([outbound.owner_id], outbound, news)
    return Reply(load, news, {"warning": str(warning)} if warning else {}, warns=bool(warning))


def with_warning(news: Phrase, warning: Phrase | None) -> Phrase:
    return joined([news, warning]) if warning else news


def _picked(
    yard: Yard, load: OutboundLoad, pieces: Sequence[str], parts: Rows, *, last: bool
) -> list[LoadLine]:
    refuse_if_any(load.ticket_problems())
    if pieces or parts:
        lines = yard.pick(pieces, parts)
    else:
        lines = yard.draw(None if last else load.on_scale) if last or load.on_scale else []
    if not lines:
        raise Refusal(Phrase("Name what is on the truck."), field="pieces")
    rest = sum(warrant.weight - warrant.loaded for warrant in yard.held.values())
    if last and (staying := rest - sum(line.weight for line in lines)):
        message = Phrase("%(weight)s %(unit)s would still be here.", weight=staying, unit=load.unit)
        raise Refusal(message, field="last")
    return lines


def draft_load(actor: Actor, outbound: Outbound, objection: str, **facts: Any) -> OutboundLoad:
    load = OutboundLoad(**{"day": actor.day} | facts, outbound=outbound, released_by=signature(actor))
    if outbound.book.bullion:
        load.scale_agreed = bool(objection)
    outbound.objection = "\n".join(filter(None, (outbound.objection, objection)))
    return load


def send_off(
    actor: Actor, load: OutboundLoad, held: Sequence[Warrant], lines: Sequence[LoadLine], weights: Rows
) -> Phrase | None:
    outbound = load.outbound
    put_on_the_scale(outbound.book, load, lines, weights)
    refuse_if_any(ticket_problems(outbound.book, load))
    load.weight = sum((line.weight for line in lines), ZERO)
    loads.open(actor, load, _("Left the warehouse"))
    take_off_stock(load, lines)
    return reckon(actor, outbound, held, dict.fromkeys(line.warrant for line in lines))


def gauge(load: OutboundLoad) -> None:
    refuse_if_any(ticket_problems(load.outbound.book, load))
    if load.on_scale is None:
        book = load.outbound.book
        raise Refusal(
            Phrase("Give the scale weight."), field="weight", citation=book.cite(*book.goods.weighing)
        )
    load.weight = load.on_scale


def send_from_tanks(
    actor: Actor, load: OutboundLoad, held: Sequence[Warrant], *, last: bool
) -> Phrase | None:
    outbound = load.outbound
    refuse_if_any(take_temperature(outbound, load))
    gauge(load)
    loads.open(actor, load, _("Left the warehouse"))
    return reckon_tanks(actor, outbound, held, last=last or not held)
