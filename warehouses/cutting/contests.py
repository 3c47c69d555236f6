"""The owner's answer to a warehouse that calls its goods undeliverable, or takes them off the books."""

from collections.abc import Sequence

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from warehouses.cutting.loose_corrections import WITH_GOODS, recount
from warehouses.cutting.restating import not_deliverable
from warehouses.cutting.stock import read_stock
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, finish_if_done, revive
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField, find_pieces
from warehouses.pieces.stock import require_nowhere_else


class PiecesForm(CorrectionForm):
    pieces = PieceNamesField()


@correction(
    declarations,
    _("Contest pieces marked undeliverable or taken out"),
    name="contest-marking",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=WITH_GOODS,
    form=PiecesForm,
    costs=lambda declaration, inputs: declaration.facility.operator,
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "mark-undeliverable"),
)
def contest_marking(
    actor: Actor, declaration: Declaration, asked: Correction, *, pieces: Sequence[str]
) -> None:
    lock_one(declaration.facility)
    ruled_out = Piece.objects.filter(
        ~Q(arrival__state=Arrival.State.VOID),
        arrival__declaration=declaration,
        standing=Piece.Standing.UNDELIVERABLE,
        claim_key="",
    )
    if not (found := find_pieces(pieces, ruled_out)):
        raise Refusal(Phrase("Name at least one piece."), field="pieces")
    named = Piece.objects.filter(pk__in=[piece.pk for piece in found])
    stock = read_stock(named)
    refuse_if_any(problem for one in stock for problem in not_deliverable(one.truck, one.listed, actor.day))
    require_nowhere_else([piece for piece in found if not piece.in_stock], "pieces")
    trucks = {one.truck for one in stock}
    for truck in trucks:
        taken_out = named.filter(arrival=truck, in_stock=False)
        taken_out.update(in_stock=True, stocked_on=truck.arrived_on, left_on=None, position=None)
    named.update(standing=Piece.Standing.LOOSE)
    recount(actor, trucks)
    revive(actor, declaration)
    finish_if_done(actor, declaration)
