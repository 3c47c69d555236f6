"""Putting a mistyped load right while its outbound runs. A cancelled warrant stays cancelled."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY
from receipts.outbound.application import State, outbounds
from receipts.outbound.ending import name_vehicles
from receipts.outbound.loading import ScaleForm, gauge, loads, with_warning
from receipts.outbound.models import LoadLine, Outbound, OutboundLoad
from receipts.outbound.picking import Rows, Yard
from receipts.outbound.reckoning import reckon
from receipts.outbound.scale import ZERO, put_on_the_scale, ticket_problems
from receipts.outbound.settlement import charge_handling
from receipts.outbound.stock import put_back, take_off_stock
from receipts.outbound.tanks import reckon_tanks
from receipts.warrants import claims
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actors import Actor
from toolkit.db.bulk import update_rows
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
            Phrase("%(outbound)s has ended, so its goods and weights are final.", outbound=outbound)
        )


def _require_unsigned(_actor: Actor, load: OutboundLoad) -> None:
    if load.outbound.state == State.COMPLETED:
        raise Refusal(Phrase("The owner has countersigned the confirmation."))


def _lines_on(load: OutboundLoad) -> list[LoadLine]:
    return list(load.lines.select_related("warrant", "piece", "taken_from").order_by("pk"))


@loads.action(
    _("Correct the load"),
    done=_("Load corrected"),
    by=THE_FACILITY,
    states=LEFT,
    form=CorrectionForm,
    check=_require_unsigned,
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
    changed = {name for name, value in facts.items() if value != getattr(load, name)}
    if not (changed or remove or add or weights):
        raise Refusal(Phrase("Nothing was changed."))
    if changed & WEIGHTS and _was_drawn_by_weight(load):
        raise Refusal(Phrase("Its weight is all that says what left. Void the load, and enter it again."))
    for name in changed:
        setattr(load, name, facts[name])
    if weights and "scale_weight" not in changed:
        load.scale_weight = None
    warning = None
    with outbounds.changing(actor, load.outbound) as outbound:
        load.outbound = outbound
        _require_unsigned(actor, load)
        if remove or add or weights or changed & WEIGHTS:
            _require_running(outbound)
        held = claims.lock_held(actor, outbound)
        if not (remove or add or weights or changed & WEIGHTS):
            refuse_if_any(ticket_problems(outbound.book, load))
            load.save()
        elif outbound.book.liquid:
            gauge(load)
            load.save()
            warning = reckon_tanks(actor, outbound, held)
        else:
            warning = _repack(actor, load, held, remove, add, weights, reweighed=changed != {"scale_agreed"})
        if outbound.state == State.RELEASED and "mode" in changed:
            charge_handling(actor, outbound)
        if outbound.state == State.RELEASED and "vehicle" in changed:
            name_vehicles(outbound)
        news = with_warning(Phrase("%(load)s was corrected: %(reason)s", load=load, reason=reason), warning)
        _tell(actor, outbound, news)
    return Reply(load, news, warns=bool(warning))


def _was_drawn_by_weight(load: OutboundLoad) -> bool:
    """From warrants that list no pieces, none of which is cancelled yet."""
    kinds = set(load.lines.values_list("piece", "warrant__claim"))
    return load.on_scale == load.weight and kinds == {(None, Outbound.claim)}


def _repack(
    actor: Actor,
    load: OutboundLoad,
    held: Sequence[Warrant],
    remove: Sequence[str],
    add: Sequence[str],
    weights: Rows,
    *,
    reweighed: bool,
) -> Phrase | None:
    outbound, before = load.outbound, _lines_on(load)
    on_it = Piece.objects.filter(pk__in=load.lines.values("piece"))
    wrong = {piece.pk for piece in find_pieces(remove, on_it, field="remove")}
    added = Yard(outbound, held).pick(add, field="add")
    put_back([line for line in before if line.piece_id in wrong], field="remove")
    take_off_stock(load, added)
    if not (lines := _lines_on(load)):
        raise Refusal(Phrase("Nothing would be left on the load. Void it instead."), field="remove")
    if reweighed or remove or add or weights:
        put_on_the_scale(outbound.book, load, lines, weights)
        update_rows(lines, ["gap"])
    refuse_if_any(ticket_problems(outbound.book, load))
    load.weight = sum((line.weight for line in lines), ZERO)
    load.save()
    return reckon(actor, outbound, held, dict.fromkeys(line.warrant for line in (*before, *lines)))


@loads.action(
    _("Void the load"),
    done=_("Load voided"),
    by=THE_FACILITY,
    states=LEFT,
    form=ReasonForm,
    check=lambda _actor, load: _require_running(load.outbound),
    danger=True,
    help=_("Only for goods that never left: they go back into stock. The owner is told."),
)
def void(actor: Actor, load: OutboundLoad, *, reason: str) -> None:
    with outbounds.changing(actor, load.outbound) as outbound:
        _require_running(outbound)
        held, lines = claims.lock_held(actor, outbound), _lines_on(load)
        if lines:
            record(actor, load, _("Put back into stock"), [(_("Goods"), ", ".join(map(str, lines)))])
        put_back(lines)
        load.outbound, load.state = outbound, OutboundLoad.State.VOID
        load.save()
        if outbound.book.liquid:
            reckon_tanks(actor, outbound, held)
        else:
            reckon(actor, outbound, held, dict.fromkeys(line.warrant for line in lines))
        _tell(actor, outbound, Phrase("%(load)s was voided: %(reason)s", load=load, reason=reason))


def _tell(actor: Actor, outbound: Outbound, news: Phrase) -> None:
    record(actor, outbound, news)
    notify([outbound.owner_id], outbound, news)
