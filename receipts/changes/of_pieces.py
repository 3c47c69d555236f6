"""A change to one piece under a warrant, and what follows for the warrant and its over-short."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from receipts.changes.models import Change
from receipts.issues.models import Issue
from receipts.issues.settlement import settle_intake
from receipts.warrants.models import Warrant
from rulebook.errors import Problem
from rulebook.intake.groups import listed_values
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase, plain
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from warehouses.cutting.restating import Restatement
from warehouses.declarations.services import declarations
from warehouses.intake.process import arrivals
from warehouses.pieces.models import Piece
from warehouses.pieces.slots import placing_problems
from warehouses.pieces.stock import sound_weight


def _restated(change: Change, warrant: Warrant) -> Restatement:
    restated = Restatement(Piece.objects.get(pk=change.piece_id or 0), change.opened_on, warrant.origin)
    restated.change(change.piece_number, change.piece_weight)
    return restated


def _weight_after(restated: Restatement, warrant: Warrant) -> Decimal:
    return warrant.weight - restated.piece.weight + restated.weight


def weight_that_would_count(change: Change) -> Decimal:
    """Not the figure entered, where an inspector's weight, a count of bales or a purity decides."""
    return Decimal(plain(_restated(change, change.warrants.get()).weight))


def piece_change_problems(change: Change, warrant: Warrant) -> Iterator[Problem]:
    lock_one(change.facility)
    restated = _restated(change, warrant)
    book, piece = restated.book, restated.piece
    yield from restated.number_problems()
    if change.piece_weight:
        own = [
            one
            for one in restated.faults()
            if one.field in ("label_weight", restated.counting) or book.bullion
        ]
        # A bar's own limits are its warrant's.
        total = (
            ()
            if book.bullion
            else over_short_problems(book, warrant.quantity, _weight_after(restated, warrant), warrant.origin)
        )
        yield from (replace(problem, field="weight") for problem in (*own, *total))
    if not change.slot:
        return
    if stack := book.warehouse.one_stack_a_warrant:
        message = Phrase("A warrant's goods make one stack. Move the whole warrant instead.")
        yield Problem(message, "slot", book.cite(stack))
    else:
        yield from placing_problems(
            change.facility, book, change.slot, restated.weight, Piece.objects.filter(pk=piece.pk)
        )


def change_piece(
    change: Change, warrant: Warrant
) -> tuple[dict[str, Any], list[tuple[Phrase, object, object]]]:
    """Returns the warrant's new values, and each of the piece's with its name and its old one."""
    restated = _restated(change, warrant)
    piece, weight = restated.piece, _weight_after(restated, warrant)
    before = piece.number, piece.weight, piece.slot
    piece.slot = change.slot or piece.slot
    restated.write()
    slots = Piece.objects.filter(warrants__warrant=warrant, warrants__bound=True).values_list(
        "slot", flat=True
    )
    names = (
        Phrase("number of piece %(piece)s", piece=before[0]),
        Phrase("weight of piece %(piece)s", piece=before[0]),
        Phrase("slot of piece %(piece)s", piece=before[0]),
    )
    after = piece.number, piece.weight, piece.slot
    values = {"weight": weight, "slot": listed_values(slots, "slot") if change.slot else warrant.slot}
    return values, list(zip(names, before, after, strict=True))


def settle_again(actor: Actor, change: Change) -> None:
    """With whoever brought the piece in. One moved in from another register was settled there."""
    piece = Piece.objects.get(pk=change.piece_id or 0)
    issue = Issue.objects.filter(number=piece.claim_key, state=Issue.State.ACCEPTED).first()
    if not (issue and issue.declaration and piece.arrival):
        return
    settle_intake(actor, lock_one(issue))
    with arrivals.changing(actor, piece.arrival) as truck:
        truck.quantity = sound_weight(truck)
    with declarations.changing(actor, issue.declaration) as declaration:
        accepted = declaration.issues.filter(state=Issue.State.ACCEPTED)
        declaration.warranted = sum((one.weight for one in accepted), Decimal(0))
