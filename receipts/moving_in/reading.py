"""From the rows of one warrant to an unsaved warrant, with its pieces and any claim on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from exchange.directory import Directory
from exchange.import_rows import SMALLEST, Cells
from exchange.participants.access import HOLDING_ROLES
from exchange.participants.models import Participant
from receipts.moving_in.claims import Encumbrance, claim_in, read_claim
from receipts.moving_in.columns import ORIGINS, PIECE_COLUMNS, STATES, WARRANT_COLUMNS
from receipts.moving_in.particulars import Stated, count_in, read_stated
from receipts.warrants.endings import holder_problems
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.intake import form_problems, grade_problems
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working
from warehouses.facilities.models import Capacity, Facility
from warehouses.pieces.models import Piece

TEXT_LIMITS = {"producer": 120, "brand": 60, "grade": 60, "size": 60, "slot": 40}
OF_A_PIECE = [column.key for column in PIECE_COLUMNS[2:]]
LEAST_PURITY = Decimal("0.9")


@dataclass(slots=True)
class Entry:
    cells: Cells
    warrant: Warrant
    pieces: list[tuple[Cells, Piece]]
    encumbrance: Encumbrance | None
    stated: Stated


class Reader:
    """Holds the registers that rows refer to, so that a row costs no query."""

    def __init__(self, today: date) -> None:
        self.today = today
        self.participants = Directory(Participant.objects.all())
        self.facilities = Directory(Facility.objects.select_related("operator"))
        self.approved = set(Capacity.objects.values_list("facility", "product"))
        self.validities: dict[object, Working[date | None]] = {}
        self.known: dict[str, date | None] = {}

    def look_up(self, numbers: Sequence[str]) -> None:
        """Note the last valid day of those already in the portal. They are compared, not admitted afresh."""
        self.known = dict(Warrant.objects.filter(number__in=numbers).values_list("number", "valid_through"))

    def read(self, number: str, rows: Sequence[Cells]) -> Entry | None:
        """None if the rows are wrong, or are those of a cancelled warrant."""
        cells = rows[0]
        _require_agreement(rows)
        # A state such as 质押 is a claim on a live warrant.
        state = None if claim_in(cells["state"]) else cells.choice("state", STATES)
        product = cells.product()
        if state == State.CANCELLED:
            for row in rows:
                row.note(Phrase("The warrant is cancelled, and was skipped."))
            return None
        facility = cells.record("facility", self.facilities, lambda one: (one.pk, product) in self.approved)
        holder = cells.record("holder", self.participants, lambda one: one.role in HOLDING_ROLES)
        values = {
            **{key: cells.text(key, limit) for key, limit in TEXT_LIMITS.items()},
            **{key: cells.day(key, self.today) for key in ("issued_on", "goods_date", "certified_on")},
            "accepted_elsewhere_on": cells.day("accepted_on", self.today),
            "origin": cells.choice("origin", ORIGINS) or "domestic",
        }
        encumbrance = read_claim(
            cells, self.participants, holder, self.today, is_new=number not in self.known
        )
        if not (product and facility and holder):
            return None
        warrant = Warrant(number=number, product=product, facility=facility, holder=holder, **values)
        book = rulebook_for(product, warrant.issued_on)
        if number not in self.known:
            self._check_parties(cells, warrant)
            _require_no_open_case(cells)
        _set_tax_status(cells, warrant, book)
        pieces = [(row, self._piece(row, warrant, book)) for row in rows if _has_piece(row) or len(rows) > 1]
        if not pieces:
            cells.note_unused(OF_A_PIECE, Phrase("It is kept with a piece, and the row names none."))
        stated = read_stated(rows, warrant, [piece for _row, piece in pieces], self.participants)
        if all(row.ok for row in rows):
            _set_weights(cells, warrant, book, [piece for _row, piece in pieces])
            with cells.noting_refusals():
                self._set_validity(cells, warrant, state)
            if number not in self.known and warrant.state == State.LIVE:
                _require_deliverable(cells, warrant, book)
        return Entry(cells, warrant, pieces, encumbrance, stated) if all(row.ok for row in rows) else None

    def _check_parties(self, cells: Cells, warrant: Warrant) -> None:
        if (warrant.facility_id, warrant.product) not in self.approved:
            cells.fault("facility", Phrase("It was never approved for %(product)s.", product=warrant.product))
        if warrant.holder.role not in HOLDING_ROLES:
            cells.fault("holder", Phrase("Only an owner, a member, a factory or a bank can hold warrants."))
        for problem in holder_problems(warrant.holder, warrant.product, self.today, "holder"):
            cells.add(problem)

    def _set_validity(self, cells: Cells, warrant: Warrant, state: str | None) -> None:
        if warrant.goods_date and warrant.goods_date > warrant.issued_on:
            cells.fault("goods_date", Phrase("It is after the day of issue."))
        if warrant.accepted_elsewhere_on and warrant.accepted_elsewhere_on < warrant.issued_on:
            cells.fault("accepted_on", Phrase("It is before the day of issue."))
        terms = (
            warrant.product,
            warrant.facility.kind,
            warrant.origin,
            warrant.goods_date,
            warrant.issued_on,
            warrant.accepted_elsewhere_on,
        )
        if terms not in self.validities:
            self.validities[terms] = warrant.validity
        validity = self.validities[terms]
        last_day = warrant.valid_through = validity.value
        if cells["valid_through"] not in (None, last_day, self.known.get(warrant.number)):
            reason = Phrase(
                "The rulebook gives %(day)s. Correct the warrant's dates, or leave this blank.",
                day=last_day or Phrase("no expiry"),
            )
            cells.fault("valid_through", reason, validity.citation)
        if state == State.SPOT or (last_day and last_day < self.today):
            warrant.state = State.SPOT
            if cells["state"] and state != State.SPOT and warrant.number not in self.known:
                cells.note(Phrase("The warrant is past its validity, and comes in as spot."))

    def _piece(self, cells: Cells, warrant: Warrant, book: Rulebook) -> Piece:
        for key in ("piece", "piece_weight"):
            if cells[key] is None:
                cells.fault(
                    key, Phrase("A warrant has one row, or one for each piece with its number and weight.")
                )
        if warrant.facility.kind == Facility.Kind.FACTORY:
            cells.fault("piece", Phrase("A factory warrant has no pieces."))
        purity = cells["purity"]
        if purity is not None and purity > 1:
            purity /= 100
        if purity is not None and (not LEAST_PURITY <= purity <= 1 or purity % SMALLEST):
            cells.fault("purity", Phrase("Write it as 99.99 or 0.9999."))
        return Piece(
            number=cells.text("piece", 60),
            batch=cells.text("batch", 60),
            weight=cells.weight("piece_weight", book.unit),
            gross=cells.weight("gross", book.unit),
            purity=purity,
            count=count_in(cells, "packages") or 1,
            produced_on=cells.day("produced_on", self.today),
            product=warrant.product,
            facility_id=warrant.facility_id,
            producer=warrant.producer,
            slot=warrant.slot,
        )


def _require_deliverable(cells: Cells, warrant: Warrant, book: Rulebook) -> None:
    """Goods of another grade or form can come in only as spot."""
    for problem in (
        *grade_problems(book, warrant.grade, warrant.origin, warrant.size),
        *form_problems(book, elsewhere=f"{warrant.grade} {warrant.size}".strip()),
    ):
        cells.add(problem)


def _require_no_open_case(cells: Cells) -> None:
    """Brought in free, a warrant that is half shipped or in dispute could be sold whole."""
    if cells["open_case"]:
        reason = Phrase(
            "The warrant is held by %(case)s, which an import cannot bring in. "
            "Finish that case and export again.",
            case=cells["open_case"],
        )
        cells.fault("open_case", reason)


def _has_piece(cells: Cells) -> bool:
    """A batch alone, as on a tank's warrant, makes no piece."""
    return any(cells[column.key] is not None for column in PIECE_COLUMNS[:2])


def _require_agreement(rows: Sequence[Cells]) -> None:
    first = rows[0]
    for cells in rows[1:]:
        for column in WARRANT_COLUMNS[1:]:
            if cells[column.key] not in (None, first[column.key]):
                cells.fault(
                    column.key, Phrase("Row %(row)s gives this warrant another.", row=first.row.number)
                )


def _set_tax_status(cells: Cells, warrant: Warrant, book: Rulebook) -> None:
    delivery = book.contract.delivery
    warrant.bonded = "paid" not in delivery.tax_statuses if cells["bonded"] is None else cells["bonded"]
    if ("bonded" if warrant.bonded else "paid") not in delivery.tax_statuses:
        cells.fault(
            "bonded", Phrase("%(product)s has no such warrants.", product=book.code), book.cite(delivery)
        )


def _set_weights(cells: Cells, warrant: Warrant, book: Rulebook, pieces: Sequence[Piece]) -> None:
    standard = warrant.quantity = book.warrant.quantity
    names: dict[str, Any] = {"product": book.code, "standard": standard, "unit": book.unit}
    if cells.weight("quantity", book.unit) not in (None, standard):
        reason = Phrase("One %(product)s warrant is for %(standard)s %(unit)s.", **names)
        cells.fault("quantity", reason, book.cite(book.warrant))
    total = sum((piece.weight for piece in pieces), Decimal(0))
    warrant.weight = cells.weight("weight", book.unit) or total or standard
    limit = book.over_short_limit(standard, warrant.origin)
    if pieces and total != warrant.weight:
        cells.fault("weight", Phrase("Its pieces add up to %(total)s %(unit)s.", total=total, unit=book.unit))
    elif abs(warrant.weight - standard) > limit:
        reason = Phrase(
            "The warrant weighs %(weight)s, but must hold %(standard)s ± %(limit)s %(unit)s.",
            weight=warrant.weight,
            limit=limit,
            standard=standard,
            unit=book.unit,
        )
        cells.fault("number", reason, book.cite(book.warrant, book.over_short))
