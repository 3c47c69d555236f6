"""A packing list's check before the goods leave, as the command, the page and the API report it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from rulebook.calendar import Calendar
from rulebook.errors import Problem, Refusal
from rulebook.intake import Consignment, ListedPiece, Report, check_list
from rulebook.intake.namesakes import Namesakes, names_apart
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from warehouses.packing.reading import PackingList


def precheck(
    book: Rulebook,
    calendar: Calendar,
    consignment: Consignment,
    listed: PackingList,
    refused: Mapping[int, Sequence[Problem]] | None = None,
) -> Report:
    if consignment.bonded and book.goods.documents_for("bonded") is None:
        message = Phrase("%(product)s has no bonded warrants.", product=book.code)
        raise Refusal(message, field="bonded", citation=book.cite(*book.goods.documents))
    report = check_list(book, calendar, replace(consignment, forecast=True), listed.pieces, refused=refused)
    problems = sorted(
        (*listed.problems, *report.problems), key=lambda problem: (not problem.row, problem.row)
    )
    # With their batches, which tell namesakes apart.
    unread = (consignment.completed(entry.piece) for entry in listed.rejected if entry.piece.number)
    left_over = sorted((*unread, *report.left_over), key=lambda piece: piece.row)
    return Report(report.groups, tuple(left_over), tuple(problems), (*listed.notes, *report.notes))


def as_json(book: Rulebook, report: Report) -> dict[str, Any]:
    return {
        "product": book.code,
        "unit": book.unit,
        "warrants": [
            {
                "pieces": [piece.number for piece in group.pieces],
                "batches": [piece.batch for piece in group.pieces],
                "weight": f"{group.weight:f}",
                "goods_date": group.goods_date and group.goods_date.isoformat(),
                **{name: getattr(group, name) for name in ("producer", "brand", "grade", "size", "slot")},
            }
            for group in report.groups
        ],
        "left_over": _once_each(report.left_over),
        "left_over_pieces": [
            {name: getattr(piece, name) for name in ("row", "number", "batch", "producer")}
            for piece in report.left_over
        ],
        "problems": [problem.explain() for problem in report.problems],
        "notes": [note.explain() for note in report.notes],
    }


def names_of(report: Report) -> dict[int, str]:
    """By each piece's `id`, its number with whatever tells it from its namesakes."""
    pieces = report.pieces
    return dict(zip(map(id, pieces), names_apart(pieces), strict=True))


def _once_each(pieces: Sequence[ListedPiece]) -> list[str]:
    """A piece that is listed twice is one piece, and its namesake in another batch is another."""
    seen, numbers = Namesakes[bool](), []
    for piece in pieces:
        if not seen.find(piece.number, piece.producer, piece.batch):
            seen.add(piece.number, piece.producer, piece.batch, True)
            numbers.append(piece.number)
    return numbers
