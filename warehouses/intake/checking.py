"""Putting a draft to the rules, the registers and the stock, and keeping the result as the preview."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache

from exchange.calendar.current import calendar
from rulebook.errors import Problem
from rulebook.intake import ListedPiece, check_list, counted_weight, make_group
from rulebook.intake.likeness import Likeness
from rulebook.intake.piece_checks import figure_problems
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.db.bulk import insert_rows
from warehouses.brands.checks import brand_problems, find_brand
from warehouses.intake.depositors import producer_problem
from warehouses.intake.draft import Draft
from warehouses.intake.handwork import Layout, key_of_row
from warehouses.intake.models import Arrival, Finding, ListedRow
from warehouses.intake.preview import (
    as_group,
    as_row,
    changed_cells,
    consignment_of,
    discard_preview,
    rebuild_groups,
    save_findings,
)
from warehouses.pieces.stock import already_in_stock


@dataclass(frozen=True)
class Outcome:
    pieces: int
    weight: Decimal
    warrants: int
    left_over: int
    problems: int

    def reply(self, arrival: Arrival) -> Reply:
        """Most trucks make no warrant by themselves, so that goes without saying."""
        message = Phrase(
            "Pieces on the list: %(pieces)s, weighing %(weight)s %(unit)s. Problems: %(problems)s.",
            pieces=self.pieces,
            weight=self.weight,
            unit=arrival.unit,
            problems=self.problems,
        )
        if self.warrants:
            message = Phrase(
                "%(summary)s Proposed warrants: %(warrants)s. Pieces in none: %(left_over)s.",
                summary=message,
                warrants=self.warrants,
                left_over=self.left_over,
            )
        counts = {"warrants": self.warrants, "left_over": self.left_over, "problems": self.problems}
        return Reply(arrival, message, {"preview": counts}, warns=bool(self.problems))


def check_draft(arrival: Arrival, draft: Draft, day: date) -> Outcome:
    """Replaces the preview of the locked arrival. Brands are judged as they stand on `day`."""
    book, consignment = arrival.book, consignment_of(arrival)
    pieces = list(_as_registered(arrival, draft.readable))
    report = check_list(book, calendar(), consignment, pieces, refused=_refused(arrival, pieces, day))
    layout = Layout(arrival, draft, report)
    rows = _rows(layout, faulty={problem.row for problem in report.problems})
    of_file = list(draft.findings(arrival))

    discard_preview(arrival)
    weights = _insert_under_their_keys(rows, layout)
    insert_rows(
        as_group(arrival, position, make_group(book, consignment, [one for one, _ in layout.placed(members)]))
        for position, members in layout.groups.items()
        if position not in layout.kept
    )
    if layout.kept:
        rebuild_groups(arrival, layout.kept)
    insert_rows(of_file)
    save_findings(arrival, Finding.Kind.PIECE, report.problems)
    # Slots are judged afresh after every change, so a note on them would go stale.
    save_findings(arrival, Finding.Kind.NOTE, (note for note in layout.notes if note.field != "slot"))
    arrival.listing, arrival.by_hand = Arrival.Listing.PREVIEW, list(report.by_hand)
    if book.goods.forms:
        likeness = Likeness(book, arrival.origin)
        arrival.forms = sorted({str(likeness.of(piece)["form"]) for piece in report.pieces})
    return Outcome(
        pieces=len(weights),
        weight=sum(weights, Decimal(0)),
        warrants=len(layout.groups),
        left_over=len(layout.left_over),
        problems=len(report.problems) + sum(one.kind == Finding.Kind.FILE for one in of_file),
    )


def _as_registered(arrival: Arrival, pieces: Sequence[ListedPiece]) -> Iterator[ListedPiece]:
    """The register's spelling goes on the warrant, and makes the same piece the same in every list."""
    registered = cache(lambda producer, brand: find_brand(arrival.product, producer, brand))
    for piece in map(consignment_of(arrival).completed, pieces):
        brand = registered(piece.producer, piece.brand)
        respelt = brand and (brand.producer, brand.name) != (piece.producer, piece.brand)
        yield replace(piece, producer=brand.producer, brand=brand.name) if brand and respelt else piece


def _refused(arrival: Arrival, pieces: Sequence[ListedPiece], day: date) -> dict[int, list[Problem]]:
    """What only the registers and the stock can tell, by row."""

    @cache
    def of_brand(producer: str, brand: str) -> list[Problem]:
        found = brand_problems(arrival.book, arrival.origin, producer, brand, day)
        return [*found, *filter(None, [producer_problem(arrival, producer)])]

    refused = defaultdict(list)
    for piece in pieces:
        for problem in of_brand(piece.producer, piece.brand):
            refused[piece.row].append(replace(problem, row=piece.row))
    for problem in already_in_stock(arrival.product, pieces, arrival.facility):
        refused[problem.row or 0].append(problem)
    return refused


def _rows(layout: Layout, faulty: set[int | None]) -> Iterator[ListedRow]:
    arrival, entries = layout.arrival, layout.draft.entries
    places: list[tuple[int | None, Sequence[ListedPiece]]] = [(None, [one]) for one in layout.left_over]
    for position, members in (*places, *layout.groups.items()):
        for piece, placed in layout.placed(members):
            yield as_row(
                arrival,
                piece,
                position=position,
                faulty=position is None and piece.row in faulty,
                weight=None
                if figure_problems(piece)
                else counted_weight(layout.book, layout.consignment, piece),
                entered=changed_cells(entries[piece.row].piece, piece),
                pinned=layout.key(piece) in layout.pinned,
                placed=placed,
            )
    for entry in (entry for entry in entries.values() if entry.unread):
        piece = layout.consignment.completed(entry.piece)
        yield as_row(
            arrival, piece, faulty=True, entered=changed_cells(entry.piece, piece), unread=entry.unread
        )


def _insert_under_their_keys(rows: Iterable[ListedRow], layout: Layout) -> list[Decimal]:
    """So that a link to a row outlasts an edit. Returns the rows' weights, and keeps no new row in memory."""
    known, weights = [], []

    def new() -> Iterator[ListedRow]:
        for row in rows:
            weights.append(row.weight or Decimal(0))
            if before := layout.before.get(key_of_row(row)):
                row.pk = before.pk
                known.append(row)
            else:
                yield row

    insert_rows(new())
    insert_rows(known)
    return weights
