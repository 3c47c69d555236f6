"""Putting loose goods right: one piece's figures, and whether pieces can be delivered."""

from collections.abc import Iterable, Sequence
from copy import copy
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import name_some
from toolkit.wording import joined
from warehouses.cutting.restating import Restatement, not_deliverable
from warehouses.cutting.stock import read_stock
from warehouses.declarations.deposits import follow_upwards
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.intake.models import Arrival
from warehouses.intake.process import arrivals
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField, find_pieces, names_in_the_yard
from warehouses.pieces.slots import placing_problems
from warehouses.pieces.stock import require_untouched, sound_weight

Standing = Piece.Standing
WITH_GOODS = (
    Declaration.State.APPROVED,
    Declaration.State.RECEIVED,
    Declaration.State.COMPLETED,
    Declaration.State.EXPIRED,
)


def correct_loose(
    actor: Actor,
    piece: Piece,
    *,
    number: str,
    slot: str,
    weight: Decimal | None,
    second_weight: Decimal | None,
) -> Phrase:
    """The new figures may make the piece undeliverable, or sound again."""
    lock_one(piece.facility)
    itself = Piece.objects.filter(pk=piece.pk)
    require_untouched(itself)
    restated = Restatement(piece, actor.day)
    was_faulty = bool(restated.faults())
    restated.change(number, weight, second_weight)
    refuse_if_any(restated.number_problems())
    grows_in_place = piece.slot and restated.book.warehouse.slot and restated.weight > piece.weight
    if slot or grows_in_place:
        refuse_if_any(
            placing_problems(piece.facility, restated.book, slot or piece.slot, restated.weight, itself)
        )
    assert piece.arrival
    renamed = copy(piece)
    renamed.number = restated.listed.number
    said = [Phrase("Piece %(piece)s is corrected.", piece=names_in_the_yard([renamed])[0])]
    if (faults := restated.faults()) and piece.standing == Standing.LOOSE:
        piece.standing = Standing.UNDELIVERABLE
        said.append(Phrase("It is now undeliverable: %(problem)s", problem=faults[0].message))
    elif was_faulty and not any(not_deliverable(piece.arrival, restated.listed, actor.day)):
        piece.standing = Standing.LOOSE
        said.append(Phrase("It can now go under a warrant."))
    piece.slot = slot or piece.slot
    restated.write()
    recount(actor, [piece.arrival])
    if piece.arrival.declaration.forfeited:
        with declarations.changing(actor, piece.arrival.declaration) as declaration:
            follow_upwards(actor, declaration)
    if piece.owner_id and (number or weight or second_weight):
        notify([piece.owner_id], piece, joined(said))
    return joined(said)


def recount(actor: Actor, trucks: Iterable[Arrival]) -> None:
    for given in sorted(trucks, key=lambda truck: truck.pk):
        with arrivals.changing(actor, given) as truck:
            truck.quantity = sound_weight(truck)


class MarkingForm(ReasonForm):
    field_order = ["pieces"]

    pieces = PieceNamesField()


def _free(declaration: Declaration, names: Sequence[str], standing: str) -> list[Piece]:
    lock_one(declaration.facility)
    here = Piece.objects.filter(
        arrival__declaration=declaration, in_stock=True, standing=standing, claim_key=""
    )
    if not (found := find_pieces(names, here)):
        raise Refusal(Phrase("Name at least one piece."), field="pieces")
    return found


def _mark(
    actor: Actor, declaration: Declaration, pieces: Sequence[Piece], standing: str, text: Phrase
) -> Reply:
    marked = Piece.objects.filter(pk__in=[piece.pk for piece in pieces])
    marked.update(standing=standing)
    recount(actor, Arrival.objects.filter(pk__in=marked.values("arrival")))
    follow_upwards(actor, declaration)
    notify([declaration.owner_id], declaration, text)
    return Reply(declaration, text)


@declarations.action(
    _("Mark pieces as undeliverable"),
    done=_("Pieces marked as undeliverable"),
    by=THE_FACILITY,
    states=WITH_GOODS,
    form=MarkingForm,
    help=_(
        "For loose pieces that turn out damaged. They stay the owner's, who is told, and make no warrant."
    ),
    remedy=put_right_by("mark-deliverable", "contest-marking"),
)
def mark_undeliverable(
    actor: Actor, declaration: Declaration, *, pieces: Sequence[str], reason: str
) -> Reply:
    found = _free(declaration, pieces, Standing.LOOSE)
    which = name_some(names_in_the_yard(found))
    text = Phrase("Marked as undeliverable: %(which)s. %(reason)s", which=which, reason=reason)
    return _mark(actor, declaration, found, Standing.UNDELIVERABLE, text)


@declarations.action(
    _("Mark pieces as deliverable"),
    done=_("Pieces marked as deliverable"),
    by=THE_FACILITY,
    states=WITH_GOODS,
    form=MarkingForm,
    help=_("For pieces that have been repacked, or whose brand is now listed. They are checked again."),
    remedy=put_right_by("mark-undeliverable"),
)
def mark_deliverable(actor: Actor, declaration: Declaration, *, pieces: Sequence[str], reason: str) -> Reply:
    found = _free(declaration, pieces, Standing.UNDELIVERABLE)
    stock = read_stock(Piece.objects.filter(pk__in=[piece.pk for piece in found]))
    refuse_if_any(problem for one in stock for problem in not_deliverable(one.truck, one.listed, actor.day))
    which = name_some(names_in_the_yard(found))
    text = Phrase("Marked as deliverable: %(which)s. %(reason)s", which=which, reason=reason)
    return _mark(actor, declaration, found, Standing.LOOSE, text)
