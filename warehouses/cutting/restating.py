"""Correcting what the books say of one piece in stock."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from exchange.calendar.current import calendar
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.intake import Consignment, ListedPiece, counted_weight, gross_weight
from rulebook.intake.piece_checks import piece_problems
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import weighing_rule
from rulebook.text import Phrase
from warehouses.brands.checks import brand_problems
from warehouses.cutting.stock import consignment_for
from warehouses.intake.depositors import producer_problem
from warehouses.intake.models import Arrival
from warehouses.intake.preview import as_piece, as_row
from warehouses.pieces.models import Piece
from warehouses.pieces.stock import already_in_stock

WEIGHTS = ("label_weight", "measured_weight")


class Restatement:
    """A piece with new figures. Nothing is changed until `write`."""

    def __init__(self, piece: Piece, day: date, origin: str = "") -> None:
        """A piece moved in from another register has no truck, so its warrant gives its `origin`."""
        self.piece, self.day, truck = piece, day, piece.arrival
        self.book = truck.book if truck else rulebook_for(piece.product, day)
        self.consignment = consignment_for(truck) if truck else Consignment(day, origin)
        self.listed = as_piece(piece.listed) if piece.listed else self._as_moved_in()
        self.is_reweighed = False
        by_scale = weighing_rule(self.book, self.consignment).counts == "measured"
        self.counting, self.second = reversed(WEIGHTS) if by_scale else WEIGHTS

    def _as_moved_in(self) -> ListedPiece:
        piece = self.piece
        weight = piece.gross or piece.weight
        named = {name: getattr(piece, name) for name in ("producer", "batch", "purity", "count")}
        return ListedPiece(0, piece.number, label_weight=weight, measured_weight=weight, **named)

    def change(self, number: str, weight: Decimal | None, second: Decimal | None = None) -> None:
        old = getattr(self.listed, self.counting)
        if weight and not second and getattr(self.listed, self.second) == old:
            # One figure was copied from the other, slip and all.
            second = weight
        values = {"number": number, self.counting: weight, self.second: second}
        given: dict[str, Any] = {name: value for name, value in values.items() if value}
        self.is_reweighed = bool(weight)
        self.listed = replace(self.listed, **given)

    @property
    def weight(self) -> Decimal:
        counted = counted_weight(self.book, self.consignment, self.listed) if self.is_reweighed else None
        return counted or self.piece.weight

    def number_problems(self) -> Iterator[Problem]:
        if self.listed.number != self.piece.number:
            for problem in already_in_stock(self.piece.product, [self.listed], self.piece.facility):
                yield replace(problem, row=None)

    def faults(self) -> list[Problem]:
        """The rules that the piece breaks by itself, as of the day it came."""
        found = piece_problems(Terms(self.book, calendar(), self.consignment), self.listed)
        return [replace(problem, row=None) for problem in found]

    def write(self) -> None:
        """Saves the piece, and its row of the packing list."""
        piece = self.piece
        if self.weight != piece.weight:
            piece.first_weight = piece.first_weight or piece.weight
        piece.weight, piece.number = self.weight, self.listed.number
        if self.book.bullion:
            piece.gross = gross_weight(self.book, self.consignment, self.listed)
        piece.save()
        if (row := piece.listed) and piece.arrival:
            row.number, row.weight, row.entered = piece.number, piece.weight, {}
            row.cells = as_row(piece.arrival, self.listed).cells
            row.save()


def not_deliverable(truck: Arrival, listed: ListedPiece, day: date) -> Iterator[Problem]:
    """Why a piece that is kept as undeliverable must stay so."""
    found = [
        *piece_problems(Terms(truck.book, calendar(), consignment_for(truck)), listed),
        *brand_problems(truck.book, truck.origin, listed.producer, listed.brand, day),
        producer_problem(truck, listed.producer),
    ]
    for problem in filter(None, found):
        message = Phrase("Piece %(piece)s: %(problem)s", piece=listed.number, problem=problem.message)
        yield Problem(message, None, problem.citation)
