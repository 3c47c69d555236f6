"""What a warehouse may put right by itself while an outbound runs."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.models import Correction
from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY
from receipts.outbound.application import State, outbounds
from receipts.outbound.contesting import rewrite, undo
from receipts.outbound.ending import name_vehicles
from receipts.outbound.loading import ScaleForm, loads, with_warning
from receipts.outbound.models import Outbound, OutboundLoad
from receipts.outbound.picking import Rows
from receipts.outbound.restating import lines_on, was_drawn_by_weight
from receipts.outbound.reviving import on_its_own_word
from receipts.outbound.scale import ticket_problems
from receipts.outbound.settlement import charge_handling
from receipts.outbound.stock import require_uncancelled
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.records import Record, about
from toolkit.forms.fields import NoteField, ReasonForm
from toolkit.timeline import record
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField, find_pieces
from warehouses.transport import TruckForm

LEFT = (OutboundLoad.State.LEFT,)
WEIGHTS = {"scale_weight", "gross", "tare", "scale_agreed"}


class CorrectionForm(ScaleForm, TruckForm):
    edits = True
    field_order = ("reason", "vehicle", "driver", "remove", "add", "weight")

    reason = NoteField(label=_("Reason"))
    driver = forms.CharField(label=_("Driver"), max_length=60, required=False)
    remove = PieceNamesField(label=_("Pieces that were not on it"), required=False, help_text="")
    add = PieceNamesField(label=_("Pieces that were left out"), required=False, help_text="")

    def prepare(self) -> None:
        book = self.subject.outbound.book
        self.fields["weight"].initial = self.subject.scale_weight
        self.suit(book)
        if book.liquid:
            self.drop("remove", "add")


def _require_running(outbound: Outbound) -> None:
    if outbound.state not in Outbound.HOLDING:
        raise Refusal(
            Phrase("%(outbound)s has ended. Ask for a correction of the load instead.", outbound=outbound)
        )


def require_unsettled(_actor: Actor, load: Record) -> None:
    """What both sides have agreed, or the exchange has decided, is not the warehouse's to change."""
    if settled := Correction.objects.filter(**about(load), state=Correction.State.MADE).last():
        message = Phrase(
            "%(correction)s has settled this load. Ask for another correction.", correction=settled
        )
        raise Refusal(message)


def _require_unsigned(actor: Actor, load: OutboundLoad) -> None:
    if load.outbound.state == State.COMPLETED:
        raise Refusal(Phrase("The confirmation is closed. Ask for a correction of the load instead."))
    require_unsettled(actor, load)


def _require_voidable(actor: Actor, load: OutboundLoad) -> None:
    _require_running(load.outbound)
    require_unsettled(actor, load)


@loads.action(
    _("Correct the load"),
    done=_("Load corrected"),
    by=THE_FACILITY,
    states=LEFT,
    form=CorrectionForm,
    check=_require_unsigned,
    remedy=put_right_by("correct", "amend", "deny-agreement"),
    help=_("The owner is told. Print the gate pass again afterwards."),
)
def correct(
    actor: Actor,
    load: OutboundLoad,
    *,
    reason: str,
    remove: Sequence[str] = (),
    add: Sequence[str] = (),
    weights: Rows = (),
    **facts: Any,
) -> Reply:
    if "weight" in facts:
        facts["scale_weight"] = facts.pop("weight")
    changed = {name: value for name, value in facts.items() if value != getattr(load, name)}
    if not (changed or remove or add or weights):
        raise Refusal(Phrase("Nothing was changed."))
    if changed.keys() & WEIGHTS and _is_only_a_weight(load):
        raise Refusal(Phrase("Its weight is all that says what left. Void the load, and enter it again."))
    warning = None
    with outbounds.changing(actor, load.outbound) as outbound, on_its_own_word(actor, load):
        load.outbound = outbound
        _require_unsigned(actor, load)
        if remove or add or weights or changed.keys() & WEIGHTS:
            _require_running(outbound)
            _require_no_warrant_back(load, remove)
            warning = rewrite(actor, load, changed, remove=remove, add=add, weights=weights, may_redraw=False)
        else:
            _relabel(actor, load, changed)
        news = with_warning(Phrase("%(load)s was corrected: %(reason)s", load=load, reason=reason), warning)
        record(actor, outbound, news)
        notify([outbound.owner_id], outbound, news)
    return Reply(load, news, warns=bool(warning))


def _is_only_a_weight(load: OutboundLoad) -> bool:
    return was_drawn_by_weight(load) and not load.lines.filter(warrant__claim="").exists()


def _require_no_warrant_back(load: OutboundLoad, remove: Sequence[str]) -> None:
    on_it = Piece.objects.filter(pk__in=load.lines.values("piece"))
    wrong = {piece.pk for piece in find_pieces(remove, on_it, field="remove")}
    require_uncancelled([line for line in lines_on(load) if line.piece_id in wrong], field="remove")


def _relabel(actor: Actor, load: OutboundLoad, changed: dict[str, Any]) -> None:
    outbound = load.outbound
    for name, value in changed.items():
        setattr(load, name, value)
    refuse_if_any(ticket_problems(outbound.book, load))
    load.save()
    if outbound.state == State.RELEASED and "mode" in changed:
        charge_handling(actor, outbound)
    if outbound.state == State.RELEASED and "vehicle" in changed:
        name_vehicles(outbound)


@loads.action(
    _("Void the load"),
    done=_("Load voided"),
    by=THE_FACILITY,
    states=LEFT,
    form=ReasonForm,
    check=_require_voidable,
    remedy=put_right_by("outbounds/load", "outbounds/refund-storage"),
    danger=True,
    help=_("Only for goods that never left: they go back into stock. The owner is told."),
)
def void(actor: Actor, load: OutboundLoad, *, reason: str) -> None:
    with outbounds.changing(actor, load.outbound) as outbound, on_its_own_word(actor, load):
        _require_running(outbound)
        require_uncancelled(lines_on(load))
        load.outbound = outbound
        notify([outbound.owner_id], outbound, undo(actor, load, reason))
