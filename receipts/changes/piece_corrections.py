"""The one button that corrects a piece, whether it is loose or under a warrant."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from receipts.changes.services import apply_for_change
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase, plain
from toolkit.actions.action import Reply
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.fields import QuantityField, ReasonForm
from toolkit.forms.uploads import UploadField
from toolkit.timeline import record
from warehouses.cutting.loose_corrections import correct_loose
from warehouses.cutting.restating import Restatement
from warehouses.pieces.models import Piece
from warehouses.pieces.services import pieces

WEIGHT_LABELS = {"label_weight": _("Label weight"), "measured_weight": _("Measured weight")}


def warrant_over(piece: Piece) -> Warrant | None:
    return Warrant.objects.filter(pieces__piece=piece, pieces__bound=True).first()


class PieceForm(ReasonForm):
    field_order = ["weight", "second_weight", "number", "slot", "reason"]

    weight = QuantityField(label=_("Weight"), required=False)
    second_weight = QuantityField(label=_("Weight that it is checked against"), required=False)
    number = forms.CharField(label=_("Piece number"), max_length=56, required=False)
    slot = forms.CharField(label=_("Slot"), max_length=40, required=False)
    document = UploadField(label=_("Evidence"), required=False)

    def prepare(self) -> None:
        warrant = warrant_over(self.subject)
        now = Restatement(self.subject, self.actor.day, warrant.origin if warrant else "domestic")
        for name, figure in (("weight", now.counting), ("second_weight", now.second)):
            self.fields[name].label = f"{WEIGHT_LABELS[figure]} ({self.subject.unit})"
            if value := getattr(now.listed, figure):
                self.fields[name].help_text = _("On the books: %(value)s") % {"value": plain(value)}
        if warrant:
            del self.fields["second_weight"]


def _is_in_stock(actor: Actor, piece: Piece) -> None:
    if not piece.in_stock:
        raise Refusal(Phrase("This piece is no longer in stock."))


@pieces.action(
    _("Correct"),
    done=_("Correction entered"),
    by=THE_FACILITY,
    check=_is_in_stock,
    form=PieceForm,
    remedy=put_right_by("correct", "contest-figures", "changes/withdraw", "changes/amend"),
    help=_(
        "Fill in only what changes. The owner is told. Under a warrant, a new weight needs "
        "the exchange's approval, and the over-short is then settled again."
    ),
)
def correct(
    actor: Actor,
    piece: Piece,
    *,
    reason: str,
    weight: Decimal | None = None,
    second_weight: Decimal | None = None,
    number: str = "",
    slot: str = "",
    document: Any = None,
) -> Reply:
    warrant = warrant_over(piece)
    booked = Restatement(piece, actor.day, warrant.origin if warrant else "domestic")
    weight = None if weight == getattr(booked.listed, booked.counting) else weight
    number, slot = number * (number != piece.number), slot * (slot != piece.slot)
    if not (weight or second_weight or number or slot):
        raise Refusal(Phrase("Give at least one value that differs from the piece's own."))
    if warrant:
        new = {"piece": piece, "piece_weight": weight, "piece_number": number, "slot": slot}
        change = apply_for_change(actor, warrants=[warrant], reason=reason, document=document, **new)
        waits = Phrase("The new weight awaits the exchange's approval.")
        return Reply(change, waits if change.needs_approval else None)
    before = [(_("Piece number"), piece.number), (_("Weight"), piece.weight), (_("Slot"), piece.slot)]
    said = correct_loose(actor, piece, number=number, slot=slot, weight=weight, second_weight=second_weight)
    record(actor, piece, _("As it stood before"), before)
    if document:
        attach(actor, piece, _("Evidence"), document)
    return Reply(piece, said)
