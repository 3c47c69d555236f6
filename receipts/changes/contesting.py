"""An owner need not take the facility's word for what its goods are, or where they lie."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from exchange.participants.models import Participant, the_exchange
from receipts.changes.models import DESCRIPTION, Change
from receipts.changes.piece_corrections import warrant_over
from receipts.changes.services import ChangeForm, State, change_problems, changes, make
from receipts.outbound.contesting import FactsForm
from receipts.outbound.reviving import other_side
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import QuantityField
from toolkit.forms.selection import name_some
from warehouses.attendance.acceptance import require_weight_open
from warehouses.cutting.loose_corrections import correct_loose
from warehouses.pieces.models import Piece
from warehouses.pieces.services import pieces

OF_A_PIECE = ("piece_number", "piece_weight")
CARRIED_OVER = ("owner", "facility", "product", "count", "quantity", "piece")


class AmendmentForm(FactsForm):
    slot = ChangeForm.base_fields["slot"]
    producer = ChangeForm.base_fields["producer"]
    brand = ChangeForm.base_fields["brand"]
    grade = ChangeForm.base_fields["grade"]
    size = ChangeForm.base_fields["size"]
    goods_date = ChangeForm.base_fields["goods_date"]
    piece_number = forms.CharField(label=_("Piece number"), max_length=56, required=False)
    piece_weight = QuantityField(label=_("Weight"), required=False)

    def prepare(self) -> None:
        super().prepare()
        for name in DESCRIPTION if self.subject.piece_id else OF_A_PIECE:
            del self.fields[name]


def _costed(change: Change, inputs: dict[str, Any]) -> Participant:
    """What the goods are is for the exchange to approve, whoever agrees."""
    described = any(inputs.get(name) for name in (*DESCRIPTION, "piece_weight"))
    return the_exchange() if described else other_side(change)


@correction(
    changes,
    _("Ask for a correction"),
    name="amend",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=(State.MADE,),
    form=AmendmentForm,
    costs=_costed,
    help=_("Give the right values. A warrant that a wrong goods date turned to spot becomes live again."),
)
def amend(actor: Actor, change: Change, asked: Correction, **values: Any) -> None:
    warrants = lock_warrants(actor, change.warrants)
    if sold := [warrant for warrant in warrants if warrant.holder_id != change.owner_id]:
        raise Refusal(Phrase("%(warrants)s: no longer the owner's.", warrants=name_some(sold)))
    if not any(values.values()):
        raise Refusal(Phrase("Give at least one value that differs from the warrants' own."))
    if change.piece and warrant_over(change.piece) not in warrants:
        raise Refusal(Phrase("This piece is no longer under that warrant."))
    same = {name: getattr(change, name) for name in CARRIED_OVER}
    anew = Change(**same, **values, state=State.MADE, reason=asked.reason, opened_on=actor.day)
    refuse_if_any([*journal.obstacles(warrants, spot_too=True), *change_problems(anew, warrants)])
    changes.open(actor, anew, Phrase("Corrected under %(correction)s", correction=asked))
    make(actor, anew, warrants)


class FiguresForm(CorrectionForm):
    weight = QuantityField(label=_("Weight"), required=False)
    second_weight = QuantityField(label=_("Weight that it is checked against"), required=False)
    number = forms.CharField(label=_("Piece number"), max_length=56, required=False)


def _require_loose(_actor: Actor, piece: Piece) -> None:
    if not piece.in_stock:
        raise Refusal(Phrase("This piece is no longer in stock."))
    if warrant_over(piece) or not piece.arrival_id:
        raise Refusal(Phrase("Only a loose piece that came on a logged truck can be contested here."))


@correction(
    pieces,
    _("Contest its figures"),
    name="contest-figures",
    by=THE_OWNER,
    check=_require_loose,
    form=FiguresForm,
    costs=lambda piece, _inputs: piece.facility.operator,
)
def contest_figures(
    actor: Actor,
    piece: Piece,
    asked: Correction,
    *,
    weight: Decimal | None = None,
    second_weight: Decimal | None = None,
    number: str = "",
) -> None:
    _require_loose(actor, piece)
    number = number * (number != piece.number)
    if not (weight or second_weight or number):
        raise Refusal(Phrase("Give at least one value that differs from the piece's own."))
    if weight or second_weight:
        require_weight_open(actor, piece)
    correct_loose(actor, piece, number=number, slot="", weight=weight, second_weight=second_weight)
