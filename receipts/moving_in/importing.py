"""Existing warrants, brought in from another register. An import adds warrants, and never alters one."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from django.utils.translation import gettext_lazy as _

from exchange.import_rows import Cells, Register
from exchange.participants.access import EXCHANGE
from receipts.moving_in.claims import KEYS_OF_CLAIM, SUBJECTS, suspect_banks
from receipts.moving_in.columns import COLUMNS, READ_COLUMNS, STATES, WARRANT_COLUMNS
from receipts.moving_in.encumbrances import MOVED_IN, Cases
from receipts.moving_in.particulars import as_particulars, stated_by
from receipts.moving_in.reading import Entry, Reader
from receipts.particulars import recorded
from receipts.particulars.gaps import tell_of_gaps
from receipts.pieces.models import WarrantPiece
from receipts.warrants import journal
from receipts.warrants.models import Claim, Warrant
from receipts.warrants.process import warrants
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, importer
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.exports.wording import header_of
from toolkit.files.cells import folded
from toolkit.files.progress import report
from warehouses.goods import GOODS_FIELDS
from warehouses.pieces.models import Piece
from warehouses.pieces.stock import Lookalikes

T = TypeVar("T")
KEYS_A_QUERY = 5000
COMPARED = (
    "product",
    "facility_id",
    "holder_id",
    "issued_on",
    "weight",
    "slot",
    "certified_on",
    *GOODS_FIELDS,
)
PIECE_IDENTITY = ("number", "product", "producer", "batch")


@importer(
    warrants,
    "warrants",
    _("Import existing warrants"),
    by=EXCHANGE,
    remedy=put_right_by(
        "correct-holder", "strike-out", "changes/new", "freezes/correct", "pledges/correct-terms"
    ),
    help=_(
        "Number, product, facility, holder and day of issue, on one row for each warrant or each piece. "
        "Pledges, margin and freezes in force come with them. Any other open case must be finished first: "
        "an export names it, and an import refuses it."
    ),
)
def import_warrants(actor: Actor, name: str, content: bytes, tally: Tally) -> None:
    register, reader = Register(name, content, READ_COLUMNS), Reader(actor.day)
    suspect_banks(register.table.account, reader.participants)
    register.require_all_decided(*SUBJECTS)
    by_number: dict[str, list[Cells]] = defaultdict(list)
    for cells in register.rows():
        by_number[cells.code("number", 40)].append(cells)
    for column in WARRANT_COLUMNS:
        # A warrant's first row speaks for its others.
        if all(rows[0][column.key] is not None for rows in by_number.values()):
            register.accept_blanks(column.key)
    # In batches, so that memory holds the file but never all of its warrants. A refusal undoes them all.
    cases, pieces, done = Cases(actor), PieceCheck(), 0
    for batch in _batches(list(by_number.items())):
        report("saving", done, len(register.table.rows))
        done += sum(len(rows) for _number, rows in batch)
        reader.look_up([number for number, _rows in batch])
        entries = [entry for number, rows in batch if (entry := reader.read(number, rows))]
        new = _new_ones(entries)
        pieces.check(new)
        if not register.problems:
            _save(actor, new, cases)
        tally.created += len(new)
        tally.unchanged += len(entries) - len(new)
        tally.skipped += len(batch) - len(entries)
    register.finish()
    cases.save_totals()
    tally.skipped += register.table.skipped


def _batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + KEYS_A_QUERY] for start in range(0, len(items), KEYS_A_QUERY))


def _new_ones(entries: Sequence[Entry]) -> list[Entry]:
    """Those not yet in the portal. The others must be as the file says."""
    rows = Warrant.objects.filter(number__in=[entry.warrant.number for entry in entries])
    known = {
        row["number"]: row
        for row in rows.values("number", "state", "claim", "claimant", "overlying_freeze", *COMPARED)
    }
    pieces = defaultdict(list)
    links = WarrantPiece.objects.filter(warrant__in=rows)
    for number, *piece in links.values_list(
        "warrant__number", "piece__number", "piece__weight", "piece__batch"
    ):
        pieces[number].append(tuple(piece))
    for entry in entries:
        if old := known.get(entry.warrant.number):
            differing = [name for name in COMPARED if old[name] != getattr(entry.warrant, name)]
            # The portal's own list does not have this date.
            if "certified_on" in differing and not entry.cells.has("certified_on"):
                differing.remove("certified_on")
            if _claims_differ(entry, old):
                differing.append("claim")
            if entry.pieces and not _are_the_same(entry, pieces[old["number"]]):
                differing.append("pieces")
            if differing:
                reason = Phrase(
                    "The portal already has this warrant, with other values for: %(names)s. "
                    "An import never alters one.",
                    names=", ".join(map(_heading, differing)),
                )
                entry.cells.fault("number", reason)
            elif STATES.get(folded(entry.cells["state"] or ""), old["state"]) != old["state"]:
                entry.cells.note(Phrase("The portal has this warrant in another state, which stays."))
    _note_other_particulars([entry for entry in entries if entry.stated and entry.warrant.number in known])
    return [entry for entry in entries if entry.warrant.number not in known]


def _note_other_particulars(entries: Sequence[Entry]) -> None:
    """No fault, since the keeper may have completed or corrected them since the file was first read."""
    stored = Warrant.objects.in_bulk([entry.warrant.number for entry in entries], field_name="number")
    stated = stated_by(list(stored.values()))
    for entry in entries:
        old = stated[stored[entry.warrant.number].pk]
        if any(old[key] != value for key, value in entry.stated.items()):
            entry.cells.note(Phrase("The portal has this warrant with other particulars, which stay."))


def _claims_differ(entry: Entry, old: dict[str, Any]) -> bool:
    """A file denies a claim by leaving blank a column that would state it."""
    terms = entry.encumbrance
    stated = terms.kinds if terms else set()
    columns = {old["claim"]: KEYS_OF_CLAIM.get(old["claim"], ())}
    if old["overlying_freeze"]:
        columns[Claim.FREEZE] = ("frozen", "frozen_by")
    denied = any(entry.cells.has(key) for claim in columns.keys() - stated for key in columns[claim])
    return bool(
        denied or stated - columns.keys() or (terms and terms.bank and terms.bank.pk != old["claimant"])
    )


def _are_the_same(entry: Entry, stocked: Sequence[tuple[object, ...]]) -> bool:
    compared = 3 if entry.cells.has("batch") else 2
    listed = ((one.number, one.weight, one.batch) for _row, one in entry.pieces)
    return Counter(one[:compared] for one in listed) == Counter(one[:compared] for one in stocked)


def _heading(name: str) -> str:
    headings = {column.key: header_of(column) for column in COLUMNS}
    return str((headings | {"claim": _("claim"), "pieces": _("pieces")})[name.removesuffix("_id")])


class PieceCheck:
    """Asks the stock once for each number, since numbers that restart recur all through a file."""

    def __init__(self) -> None:
        self.asked: set[str] = set()
        self.in_stock, self.listed = Lookalikes(), Lookalikes()

    def check(self, entries: Sequence[Entry]) -> None:
        for batch in _batches([listed for entry in entries for listed in entry.pieces]):
            numbers = {piece.number for _cells, piece in batch} - self.asked
            self.asked |= numbers
            for same in Piece.objects.filter(in_stock=True, number__in=numbers).values_list(*PIECE_IDENTITY):
                self.in_stock.add(same)
            for cells, piece in batch:
                self._check(cells, tuple(getattr(piece, name) for name in PIECE_IDENTITY))

    def _check(self, cells: Cells, identity: tuple[str, ...]) -> None:
        first = cells.register.first_row_with(identity, cells.row.number)
        if first != cells.row.number:
            cells.fault("piece", Phrase("Row %(row)s has the same piece.", row=first))
        elif identity in self.in_stock:
            cells.fault("piece", Phrase("This piece is already in stock."))
        elif identity in self.listed:
            cells.fault("piece", Phrase("Another row has this number. Give each its own producer or batch."))
        self.listed.add(identity)


def _save(actor: Actor, entries: Sequence[Entry], cases: Cases) -> None:
    new = [entry.warrant for entry in entries]
    recorded.give(new, [as_particulars(entry.warrant, entry.stated) for entry in entries])
    by_case = defaultdict(list)
    for entry in entries:
        case = cases.claim(entry.warrant, entry.encumbrance) if entry.encumbrance else None
        by_case[case].append(entry.warrant)
    for case, some in by_case.items():
        journal.create(actor, some, MOVED_IN, case)
    cases.link_freezes()
    pairs = [(entry.warrant, piece) for entry in entries for _cells, piece in entry.pieces]
    for _warrant, piece in pairs:
        piece.stocked_on = actor.day
    Piece.objects.bulk_create((piece for _warrant, piece in pairs), batch_size=journal.BATCH)
    links = (WarrantPiece(warrant_id=warrant.pk, piece_id=piece.pk) for warrant, piece in pairs)
    WarrantPiece.objects.bulk_create(links, batch_size=journal.BATCH)
    tell_of_gaps(new, actor.day)
