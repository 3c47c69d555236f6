"""A warrant's particulars in the file of existing warrants. What the file leaves out stays a gap."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from exchange.directory import Directory
from exchange.import_rows import SMALLEST, Cells
from exchange.participants.models import Participant
from receipts.particulars.contents import contents_of
from receipts.particulars.models import Particulars
from receipts.particulars.recorded import of_the_facility, particulars_of
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from warehouses.pieces.models import Piece

# By column: the field that keeps it, and how long it may be.
TEXTS = {
    "keeper": ("keeper_name", 120),
    "depositor": ("depositor_name", 120),
    "depositor_address": ("depositor_address", 200),
    "packaging": ("packaging", 120),
    "marks": ("marks", 120),
    "issued_by": ("issued_by", 250),
    "place_of_issue": ("issued_at", 200),
}
MOST_PACKAGES, DEAREST = 1_000_000, Decimal(10_000)
Stated = dict[str, Any]
"""By column, without the blanks."""


def read_stated(
    rows: Sequence[Cells], warrant: Warrant, pieces: Sequence[Piece], participants: Directory[Participant]
) -> Stated:
    stated: Stated = {key: _text(rows, key, longest) for key, (_field, longest) in TEXTS.items()}
    if stated["depositor"] and len(found := participants.find(stated["depositor"])) == 1:
        stated["depositor"] = found[0].name
    stated |= {"storage_rate": _rate(rows), "piece_count": _piece_count(rows, pieces)}
    if rulebook_for(warrant.product, warrant.issued_on).liquid:
        rows[0].note_unused(("packaging", "piece_count"), Phrase("These goods are in bulk."))
        stated["packaging"] = stated["piece_count"] = None
    return {key: value for key, value in stated.items() if value not in (None, "")}


def count_in(cells: Cells, key: str) -> int | None:
    if cells[key] is not None and not 1 <= cells[key] <= MOST_PACKAGES:
        cells.fault(key, Phrase("It must be from %(first)s to %(last)s.", first=1, last=MOST_PACKAGES))
    return cells[key]


def _giving(rows: Sequence[Cells], key: str) -> Cells:
    """The first row that fills the column. The others must agree with it."""
    first = next((cells for cells in rows if cells[key] is not None), rows[0])
    for cells in rows:
        if cells[key] not in (None, first[key]):
            cells.fault(key, Phrase("Row %(row)s gives this warrant another.", row=first.row.number))
    return first


def _text(rows: Sequence[Cells], key: str, longest: int) -> str:
    if (
        key in ("packaging", "marks")
        and len(each := dict.fromkeys(filter(None, (one[key] for one in rows)))) > 1
    ):
        # Pieces may differ in these.
        if len(text := ", ".join(each)) <= longest:
            return text
        rows[0].note_unused([key], Phrase("Its rows differ in it, and are too many to list on the warrant."))
        return ""
    return _giving(rows, key).text(key, longest)


def _rate(rows: Sequence[Cells]) -> Decimal | None:
    cells = _giving(rows, "storage_rate")
    rate = cells["storage_rate"]
    if rate is not None and (not 0 <= rate <= DEAREST or rate % SMALLEST):
        cells.fault("storage_rate", Phrase("Give it in CNY a unit a day, with at most 6 decimals."))
    return rate


def _piece_count(rows: Sequence[Cells], pieces: Sequence[Piece]) -> int | None:
    """Beside pieces it is only compared, since a register may mean the warrant's count or each row's."""
    if not pieces:
        return count_in(rows[0], "piece_count")
    total = sum(piece.count for piece in pieces)
    for cells, piece in zip(rows, pieces, strict=True):
        if cells["piece_count"] not in (None, total, len(pieces), piece.count):
            cells.note_unused(
                ["piece_count"], Phrase("The pieces under these warrants are counted from their list.")
            )
    return None


def as_particulars(warrant: Warrant, stated: Stated) -> Particulars:
    fields = {TEXTS[key][0] if key in TEXTS else key: value for key, value in stated.items()}
    return Particulars(**of_the_facility(warrant.facility, warrant.facility.operator.name) | fields)


def stated_by(warrants: Sequence[Warrant]) -> dict[int, Stated]:
    """What saved warrants state, as an export writes it."""
    contents = contents_of(warrant.pk for warrant in warrants)
    return {
        warrant.pk: {
            **{key: getattr(stated, field) for key, (field, _longest) in TEXTS.items()},
            "packaging": contents[warrant.pk].packaging(stated.packaging)[: TEXTS["packaging"][1]],
            "piece_count": contents[warrant.pk].count or stated.piece_count,
            "storage_rate": stated.storage_rate,
        }
        for warrant, stated in zip(warrants, particulars_of(warrants), strict=True)
    }
