"""Either side has a load put right, at any time. The other agrees, or the exchange decides."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, party
from receipts.outbound.application import outbounds
from receipts.outbound.loading import ScaleForm, gauge, loads
from receipts.outbound.models import Outbound, OutboundLoad
from receipts.outbound.picking import Rows
from receipts.outbound.restating import (
    lines_on,
    repack,
    restate_pieces,
    restate_tanks,
    restating,
    reweigh,
    take_back,
    was_drawn_by_weight,
)
from receipts.outbound.reviving import exchange_if_it_revives
from receipts.outbound.scale import ticket_problems
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import DayField, NoteField, QuantityField
from toolkit.timeline import record
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField
from warehouses.transport import TruckForm

BY_EITHER_SIDE: dict[str, Any] = {
    "by": party(Phrase("the owner or its member"), "outbound__owner") | THE_FACILITY | EXCHANGE,
    "states": (OutboundLoad.State.LEFT,),
    "part_of": lambda load: load.outbound,
}
WEIGHTS = {"scale_weight", "gross", "tare"}


class FactsForm(CorrectionForm):
    """What is left blank stays as recorded, even if that changes before the correction is agreed."""

    edits = True

    def prepare(self) -> None:
        for field in self.fields.values():
            field.initial = None


class BeyondLimitsField(forms.BooleanField):
    def __init__(self) -> None:
        super().__init__(
            label=_("The weight is right, though outside the limits"),
            required=False,
            help_text=_("Over-short is then settled up to its limit, and the rest is between the two sides."),
        )


class AmendmentForm(FactsForm, TruckForm):
    field_order = ("scale_weight", "weights", "beyond_limits", "day", "remove", "add")

    scale_weight = QuantityField(label=_("Scale weight"), required=False)
    weights = ScaleForm.base_fields["weights"]
    beyond_limits = BeyondLimitsField()
    day = DayField(label=_("Left on"), required=False)
    driver = forms.CharField(label=_("Driver"), max_length=60, required=False)
    remove = PieceNamesField(label=_("Pieces that were not on it"), required=False, help_text="")
    add = PieceNamesField(label=_("Pieces that were left out"), required=False, help_text="")
    scale_agreed = ScaleForm.base_fields["scale_agreed"]
    objection = NoteField(label=_("Objection that the collector raises at handover"), required=False)

    def prepare(self) -> None:
        super().prepare()
        book = self.subject.outbound.book
        self.fields["scale_weight"].label = f"{self.fields['scale_weight'].label} ({book.unit})"
        for name in ("weights", "remove", "add", "scale_agreed") if book.liquid else ():
            del self.fields[name]
        if book.bullion:
            del self.fields["scale_agreed"]

    def inputs(self) -> dict[str, Any]:
        """An empty box asks for nothing, and must not be shown to the other side as a no."""
        return {name: value for name, value in super().inputs().items() if value is not False}


def require_day_since(actor: Actor, first: date, day: date) -> None:
    if not first <= day <= actor.day:
        raise Refusal(Phrase("Give a day from %(first)s to today.", first=first), field="day")


def rewrite(
    actor: Actor,
    load: OutboundLoad,
    facts: dict[str, Any],
    *,
    remove: Sequence[str] = (),
    add: Sequence[str] = (),
    weights: Rows = (),
    beyond_limits: bool = False,
    may_redraw: bool = True,
) -> Phrase | None:
    """Give a load of a locked outbound new facts, and let everything else follow. Returns any warning."""
    outbound, reweighed = load.outbound, bool(facts.keys() & WEIGHTS)
    redraw = may_redraw and reweighed and outbound.state in Outbound.HOLDING and was_drawn_by_weight(load)
    if weights:
        load.scale_weight = None
    for name, value in facts.items():
        setattr(load, name, value)
    if outbound.book.liquid:
        gauge(load)
        load.save()
        return restate_tanks(actor, outbound, beyond_limits=beyond_limits)
    before = repack(actor, load, remove, add, redraw=redraw)
    reweigh(load, weights, changed=bool(reweighed or remove or add or weights))
    refuse_if_any(ticket_problems(outbound.book, load))
    load.save()
    Piece.objects.filter(pk__in=load.lines.values("piece")).update(left_on=load.day)
    return restate_pieces(actor, load, before, beyond_limits=beyond_limits)


def _note(actor: Actor, load: OutboundLoad, asked: Correction) -> None:
    record(actor, load.outbound, Phrase("%(load)s was corrected: %(reason)s", load=load, reason=asked.reason))


@correction(
    loads,
    _("Ask for a correction"),
    name="amend",
    form=AmendmentForm,
    costs=exchange_if_it_revives("outbound-loads/amend"),
    help=_("Fill in only what was wrong. The other side agrees, or the exchange decides."),
    **BY_EITHER_SIDE,
)
def amend(
    actor: Actor,
    load: OutboundLoad,
    asked: Correction,
    *,
    remove: Sequence[str] = (),
    add: Sequence[str] = (),
    weights: Rows = (),
    beyond_limits: bool = False,
    objection: str = "",
    **given: Any,
) -> None:
    facts = {name: value for name, value in given.items() if value and value != getattr(load, name)}
    if not (facts or remove or add or weights or objection):
        raise Refusal(Phrase("That is what is recorded."))
    if "scale_agreed" in facts:
        facts["scale_denied"] = False
    with outbounds.changing(actor, load.outbound) as outbound, restating(actor, outbound, asked):
        load.outbound = outbound
        if "day" in facts:
            require_day_since(actor, outbound.notified_on or outbound.opened_on, facts["day"])
        if objection:
            outbound.objection = "\n".join(filter(None, (outbound.objection, objection)))
            if outbound.book.bullion:
                facts["scale_agreed"] = True
        _note(actor, load, asked)
        rewrite(actor, load, facts, remove=remove, add=add, weights=weights, beyond_limits=beyond_limits)


def _require_claimed_agreement(_actor: Actor, load: OutboundLoad) -> None:
    if not load.scale_agreed or load.outbound.book.bullion:
        raise Refusal(Phrase("This load does not say that the owner agreed to its scale weight."))


@correction(
    loads,
    _("Deny agreeing to the scale weight"),
    name="deny-agreement",
    check=_require_claimed_agreement,
    help=_("Its warrants that are beyond the scale difference then count as booked."),
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "amend"),
    **BY_EITHER_SIDE,
)
def deny_agreement(actor: Actor, load: OutboundLoad, asked: Correction) -> None:
    with outbounds.changing(actor, load.outbound) as outbound, restating(actor, outbound, asked):
        load.outbound = outbound
        _note(actor, load, asked)
        rewrite(actor, load, {"scale_agreed": False, "scale_denied": True})


def undo(actor: Actor, load: OutboundLoad, reason: str) -> Phrase:
    """Make a load of a locked outbound void, and say so."""
    outbound, lines = load.outbound, lines_on(load)
    news = Phrase("%(load)s was voided: %(reason)s", load=load, reason=reason)
    record(actor, outbound, news)
    if lines:
        record(actor, load, _("Put back into stock"), [(_("Goods"), ", ".join(map(str, lines)))])
    take_back(actor, load, lines)
    load.state = OutboundLoad.State.VOID
    load.save()
    if outbound.book.liquid:
        restate_tanks(actor, outbound)
    else:
        restate_pieces(actor, load, lines)
    return news


@correction(
    loads,
    _("Say that it never left"),
    name="strike-out",
    costs=exchange_if_it_revives("outbound-loads/strike-out"),
    danger=True,
    help=_("Its goods go back into stock. If that revives a cancelled warrant, the exchange decides."),
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "outbounds/load"),
    **BY_EITHER_SIDE,
)
def strike_out(actor: Actor, load: OutboundLoad, asked: Correction) -> None:
    with outbounds.changing(actor, load.outbound) as outbound, restating(actor, outbound, asked):
        load.outbound = outbound
        undo(actor, load, asked.reason)
