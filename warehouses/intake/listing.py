"""Entering an arrival's packing list, which checks it and proposes its warrants."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.participants.access import THE_FACILITY
from rulebook.errors import Problem, Refusal
from rulebook.intake import ListedPiece, Report, check_list, counted_weight
from rulebook.intake.likeness import Likeness
from rulebook.intake.piece_checks import figure_problems
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actors import Actor, Who
from toolkit.db.bulk import insert_rows
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, NumberField, QuantityField
from toolkit.forms.rows import RowsField
from toolkit.forms.uploads import DataFileField
from warehouses.brands.checks import brand_problems, find_brand
from warehouses.intake.depositors import producer_problem
from warehouses.intake.models import Arrival, Finding
from warehouses.intake.preview import as_group, as_row, consignment_of, discard_preview, save_findings
from warehouses.intake.services import arrivals
from warehouses.intake.stocking import commit_list
from warehouses.packing.columns import packing_columns
from warehouses.packing.reading import PackingList, read_packing_list
from warehouses.pieces.stock import already_in_stock

MOST_PASTED = 200_000
UNTIL_COMMITTED = Who(
    Phrase("the facility's staff, for goods in pieces whose list is not committed"),
    lambda actor, arrival: (
        THE_FACILITY.includes(actor, arrival)
        and arrival.in_pieces
        and arrival.listing != Arrival.Listing.COMMITTED
    ),
)


class PackingListForm(ActionForm):
    private = ("pasted", "typed")

    file = DataFileField(
        label=_("File"),
        required=False,
        help_text=_("Excel, CSV or TSV, as it was saved. Its columns may be in any order."),
    )
    pasted = NoteField(
        label=_("Or paste rows"),
        required=False,
        strip=False,
        max_length=MOST_PASTED,
        help_text=_("Copy them from a spreadsheet, together with the row of column names."),
    )
    typed = RowsField(
        {
            "number": forms.CharField(label=_("Piece number"), max_length=56),
            "label_weight": QuantityField(label=_("Label weight"), required=False),
            "measured_weight": QuantityField(label=_("Measured weight"), required=False),
            "count": forms.IntegerField(label=_("Bags, bales or rolls"), required=False, min_value=1),
            "purity": NumberField(
                label=_("Purity, per cent"), required=False, min_value=1, max_value=100, decimal_places=4
            ),
            "batch": forms.CharField(label=_("Batch"), max_length=60, required=False),
            "produced_on": DayField(label=_("Produced on"), required=False),
        },
        max_rows=100,
        label=_("Or type a few"),
        required=False,
    )
    commit = forms.BooleanField(label=_("Commit it at once, if nothing is wrong"), required=False)

    def prepare(self) -> None:
        used = {column.key for column in packing_columns(self.subject.book)}
        typed = self.choices_of("typed")
        typed.columns = typed.widget.columns = {
            key: field for key, field in typed.columns.items() if key in used
        }
        typed.help_text = _("Weights are in %(unit)s.") % {"unit": self.subject.unit}


@arrivals.action(
    _("Enter the packing list"),
    name="packing-list",
    done=_("Packing list entered"),
    by=UNTIL_COMMITTED,
    states=(Arrival.State.LOGGED,),
    form=PackingListForm,
    help=_(
        "You then see the proposed warrants and every problem; nothing is in stock until you commit. "
        "What a row leaves blank is taken from the arrival. A new list replaces the one in preview."
    ),
)
def enter_packing_list(
    actor: Actor,
    arrival: Arrival,
    *,
    file: Any = None,
    pasted: str = "",
    typed: Sequence[dict[str, Any]] = (),
    commit: bool = False,
) -> Reply:
    listed = _read(arrival, file, pasted, typed)
    pieces = list(_as_registered(arrival, listed.pieces))
    report = check_list(
        arrival.book, calendar(), consignment_of(arrival), pieces, refused=_refused(actor, arrival, pieces)
    )
    _replace_preview(arrival, listed, report)
    if file:
        attach(actor, arrival, _("Packing list"), file)
    counts = {
        "warrants": len(report.groups),
        "left_over": len(report.left_over),
        "problems": len(listed.problems) + len(report.problems),
    }
    message = Phrase(
        "Proposed warrants: %(warrants)s. Pieces in none: %(left_over)s. Problems: %(problems)s.", **counts
    )
    reply = Reply(arrival, message, {"preview": counts})
    return _committed(actor, arrival, reply) if commit else reply


def _committed(actor: Actor, arrival: Arrival, entered: Reply) -> Reply:
    # The commit reads the arrival afresh, and runs in a savepoint of its own.
    arrival.save()
    try:
        done = commit_list(actor, arrival)
    except Refusal as refusal:
        message = Phrase(
            "The list is kept in preview, and not committed. %(why)s", why=refusal.problems[0].message
        )
        why = [problem.explain() for problem in refusal.problems]
        return Reply(arrival, message, entered.data | {"committed": False, "not_committed": why})
    return Reply(arrival, done.message, entered.data | done.data | {"committed": True})


def _read(arrival: Arrival, file: Any, pasted: str, typed: Sequence[dict[str, Any]]) -> PackingList:
    if sum(map(bool, (file, pasted.strip(), typed))) != 1:
        raise Refusal(Phrase("Give the list in one way: a file, pasted rows or typed rows."), field="file")
    if typed:
        return PackingList([_typed_piece(number, row) for number, row in enumerate(typed, 1)], [], [])
    if not file:
        return read_packing_list(str(_("Pasted rows")), pasted.encode("utf-8-sig"), arrival.book)
    file.seek(0)
    return read_packing_list(file.name, file.read(), arrival.book)


def _typed_piece(number: int, cells: dict[str, Any]) -> ListedPiece:
    piece = ListedPiece(number, **cells)
    return replace(piece, purity=piece.purity / 100) if piece.purity else piece


def _as_registered(arrival: Arrival, pieces: Sequence[ListedPiece]) -> Iterator[ListedPiece]:
    """The register's spelling goes on the warrant, and makes the same piece the same in every list."""
    registered = cache(lambda producer, brand: find_brand(arrival.product, producer, brand))
    for piece in map(consignment_of(arrival).completed, pieces):
        brand = registered(piece.producer, piece.brand)
        respelt = brand and (brand.producer, brand.name) != (piece.producer, piece.brand)
        yield replace(piece, producer=brand.producer, brand=brand.name) if brand and respelt else piece


def _refused(actor: Actor, arrival: Arrival, pieces: Sequence[ListedPiece]) -> dict[int, list[Problem]]:
    """What only the registers and the stock can tell, by row."""

    @cache
    def of_brand(producer: str, brand: str) -> list[Problem]:
        found = brand_problems(arrival.book, arrival.origin, producer, brand, actor.day)
        return [*found, *filter(None, [producer_problem(arrival, producer)])]

    refused = defaultdict(list)
    for piece in pieces:
        for problem in of_brand(piece.producer, piece.brand):
            refused[piece.row].append(replace(problem, row=piece.row))
    for problem in already_in_stock(arrival.product, pieces, arrival.facility):
        refused[problem.row or 0].append(problem)
    return refused


def _replace_preview(arrival: Arrival, listed: PackingList, report: Report) -> None:
    discard_preview(arrival)
    book, consignment = arrival.book, consignment_of(arrival)
    groups = dict(enumerate(report.groups, 1))
    places: list[tuple[ListedPiece, int | None]] = [(piece, None) for piece in report.left_over]
    places += [(piece, position) for position, group in groups.items() for piece in group.pieces]
    faulty = {problem.row for problem in report.problems}
    rows = (
        as_row(
            arrival,
            piece,
            position=position,
            faulty=position is None and piece.row in faulty,
            weight=None if figure_problems(piece) else counted_weight(book, consignment, piece),
        )
        for piece, position in places
    )
    insert_rows(rows)
    insert_rows(as_group(arrival, *group) for group in groups.items())
    save_findings(arrival, Finding.Kind.FILE, listed.problems)
    save_findings(arrival, Finding.Kind.PIECE, report.problems)
    # Slots are judged afresh after every change, so a note on them would go stale.
    save_findings(
        arrival, Finding.Kind.NOTE, (one for one in (*listed.notes, *report.notes) if one.field != "slot")
    )
    arrival.listing = Arrival.Listing.PREVIEW
    if book.goods.forms:
        likeness = Likeness(book, arrival.origin)
        arrival.forms = sorted({str(likeness.of(piece)["form"]) for piece, _position in places})
