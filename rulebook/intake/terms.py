"""The rules that apply to one consignment, looked up once for all its pieces."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.errors import Problem, Refusal
from rulebook.gold import nominal_of
from rulebook.intake.likeness import Likeness
from rulebook.intake.named_grades import named_grade
from rulebook.intake.records import Consignment, ListedPiece
from rulebook.intake.weighing import (
    counted_weight,
    gross_weight,
    has_pieces,
    label_and_gap,
    scale_percent,
    standard_count,
    weighing_rule,
)
from rulebook.schema import Rulebook, all_for_origin, for_origin
from rulebook.text import Phrase
from rulebook.validity import intake_by, warehouse_valid_through


def require_pieces(book: Rulebook) -> None:
    if not has_pieces(book):
        message = Phrase("%(product)s is measured in tanks, and has no packing list.", product=book.code)
        raise Refusal(message, field="product", citation=book.cite(*book.goods.weighing))


def date_source(book: Rulebook, origin: str) -> str:
    """Which date is the goods date: "production", or one of the import dates."""
    rule = for_origin(book.warehouse.intake, origin) or for_origin(book.warehouse.validity, origin)
    return rule.runs_from if rule else "production"


class Terms:
    def __init__(self, book: Rulebook, calendar: Calendar, consignment: Consignment) -> None:
        require_pieces(book)
        origin = consignment.origin
        self.book, self.calendar, self.consignment = book, calendar, consignment
        self.weighing = weighing_rule(book, consignment)
        self.likeness = Likeness(book, origin)
        self.span = for_origin(book.goods.production_span, origin)
        self.piece_weights = all_for_origin(book.goods.piece_weights, origin)
        self.inspection = for_origin(book.warehouse.inspection, origin)
        self.date_source = date_source(book, origin)
        self.date_field = "produced_on" if self.date_source == "production" else "imported_on"
        self.heaviest = book.warrant.quantity + book.over_short_limit(book.warrant.quantity, origin)
        self.lightest = book.lightest_warrant(origin)
        self._age_problems: dict[date | None, list[Problem]] = {}

    def completed(self, piece: ListedPiece) -> ListedPiece:
        """With its blanks filled in, and its grade as the rulebook spells it, by which premiums go."""
        piece = self.consignment.completed(piece)
        if self.book.goods.grades is None:
            return piece
        name = named_grade(self.book, piece.grade, self.consignment.origin, piece.besides_grade)
        return replace(piece, grade=name) if name and name != piece.grade else piece

    def goods_date(self, piece: ListedPiece) -> date | None:
        return piece.produced_on if self.date_field == "produced_on" else piece.imported_on

    def span_date(self, piece: ListedPiece) -> date | None:
        # Where the import date counts, the rulebook defines it as the production date.
        return piece.imported_on if self.date_source == "customs_import" else piece.produced_on

    def standard_count(self, piece: ListedPiece) -> int | None:
        return standard_count(self.book, self.weighing, piece)

    def booked_and_gap(self, piece: ListedPiece) -> tuple[Decimal, Decimal]:
        """The label's weight or, for standard bales, their count's; and how much more the scale showed."""
        if not self.standard_count(piece):
            return label_and_gap(piece)
        by_count = counted_weight(self.book, self.consignment, piece)
        return by_count, (piece.measured_weight or by_count) - by_count

    def scale_percent(self, piece: ListedPiece) -> Decimal | None:
        """How far a warrant of such pieces may be off on the scale, if it is judged as a whole."""
        if self.standard_count(piece):
            return scale_percent(self.weighing)
        return self.weighing.scale_difference.percent if self.weighing.scale_difference else None

    def kind(self, piece: ListedPiece) -> tuple[object, ...]:
        """Pieces may share a warrant only if this is equal."""
        stack = piece.slot if self.book.warehouse.one_stack_a_warrant else ""
        return *self.likeness.of(piece).values(), stack, self.make(piece)

    def make(self, piece: ListedPiece) -> object:
        """Tells apart the sizes of bar, and standard bales from others."""
        if self.book.bullion:
            return nominal_of(self.book, gross_weight(self.book, self.consignment, piece) or Decimal(0))
        return bool(self.standard_count(piece))

    def age_problems(self, dated: date | None) -> list[Problem]:
        if dated not in self._age_problems:
            self._age_problems[dated] = self._check_age(dated)
        return self._age_problems[dated]

    def _check_age(self, dated: date | None) -> list[Problem]:
        book, origin, arrival = self.book, self.consignment.origin, self.consignment.arrived_on
        try:
            latest = intake_by(book, self.calendar, origin=origin, dated=dated)
            valid = warehouse_valid_through(book, self.calendar, origin=origin, dated=dated, issued=arrival)
        except Refusal as refusal:
            return [
                Problem(problem.message, self.date_field, problem.citation) for problem in refusal.problems
            ]
        if latest.value and arrival > latest.value:
            message = Phrase(
                "Goods dated %(dated)s are too old: they had to be in by %(day)s.",
                dated=dated,
                day=latest.value,
            )
            return [Problem(message, self.date_field, latest.citation)]
        if valid.value and arrival > valid.value:
            message = Phrase(
                "Goods dated %(dated)s are too old: their warrant would have expired on %(day)s.",
                dated=dated,
                day=valid.value,
            )
            return [Problem(message, self.date_field, valid.citation)]
        return []
