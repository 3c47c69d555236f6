"""A warrant's particulars, papers and packing list, as tables for its page, its paper and the API."""

from typing import Self

from django.urls import reverse
from django.utils.html import conditional_escape
from django.utils.translation import gettext_lazy as _

from receipts.particulars.statement import Statement
from receipts.quality_papers.following import provenance_of
from receipts.warrants.models import Warrant
from toolkit import clock
from toolkit.documents import Document
from toolkit.grids import Grid
from toolkit.web.display import link
from warehouses.intake.cells import cell_fields, cell_of
from warehouses.intake.preview import as_piece
from warehouses.pieces.models import Piece

LISTED = (
    "brand",
    "grade",
    "quality_class",
    "size",
    "shape",
    "form",
    "edge",
    "packaging",
    "pieces_per_bundle",
    "diameter",
    "length",
    "thickness",
    "width",
    "grammage",
    "roll_diameter",
    "core_diameter",
    "air_dry_percent",
    "label_weight",
    "measured_weight",
)
"""The cells of a packing list that describe a piece. Others, such as its bill of lading, describe a trade."""


class Dressed(str):
    """A key or an address to the API, and something for people on a page."""

    html: str

    def __new__(cls, text: str, html: str = "") -> Self:
        made = super().__new__(cls, text)
        made.html = html
        return made

    def __html__(self) -> str:
        return self.html


def particulars_grid(warrant: Warrant) -> Grid:
    columns = {"item": _("Particular"), "value": _("As stated"), "now": _("If changed, now"), "gap": _("Gap")}
    rows = [
        {
            "item": Dressed(line.item.value, conditional_escape(line.item.label)),
            "value": line.value or None,
            "now": line.now or None,
            "gap": line.gap or None,
        }
        for line in Statement(warrant, clock.today()).lines()
    ]
    return Grid(columns, rows)


def papers_grid(warrant: Warrant) -> Grid:
    """Of an inspection, only what its report says: not who asked for it, nor what it cost."""
    provenance = provenance_of(warrant)
    inspections = {one.number: one for one in provenance.inspections()}
    columns = {
        "paper": _("Document"),
        "url": _("File"),
        "inspector": _("Inspector"),
        "report_number": _("Report number"),
        "reported_on": _("Report dated"),
        "result": _("Result"),
    }
    rows = []
    for document in provenance.papers(inspections.values()):
        row: dict[str, object] = {"paper": document.label, "url": _download(document)}
        if report := inspections.get(document.subject_key):
            row |= {
                "inspector": report.inspector.name,
                "report_number": report.report_number,
                "reported_on": report.reported_on,
                "result": Dressed(report.state, conditional_escape(report.get_state_display())),
            }
        rows.append(row)
    return Grid(columns, rows)


def _download(document: Document) -> Dressed:
    return Dressed(
        reverse("api:document", args=[document.pk]), link(document.get_absolute_url(), document.name)
    )


def packing_grid(warrant: Warrant) -> Grid:
    """Its own pieces alone, in the columns that any of them fills."""
    cells = cell_fields(number_required=False)
    columns = {
        "number": _("Piece number"),
        "batch": _("Batch"),
        "produced_on": _("Produced on"),
        "slot": _("Slot"),
        "weight": _("Weight (%(unit)s)") % {"unit": warrant.unit},
        "count": _("Bags, bales or rolls"),
        "gross": _("Gross weight"),
        "purity": cells["purity"].label or "",
        "producer": _("Producer"),
        **{key: cells[key].label or "" for key in LISTED},
    }
    pieces = Piece.objects.filter(warrants__warrant=warrant).select_related("listed").order_by("pk")
    rows = [_described(piece) for piece in pieces]
    filled = {key for row in rows for key, value in row.items() if value and (key, value) != ("count", 1)}
    return Grid({key: label for key, label in columns.items() if key in filled}, rows)


def _described(piece: Piece) -> dict[str, object]:
    own = ("number", "batch", "produced_on", "slot", "weight", "count", "gross", "producer")
    listed = as_piece(piece.listed) if piece.listed else None
    return {
        **{name: getattr(piece, name) for name in own},
        "purity": piece.purity and (piece.purity * 100).normalize(),
        **{key: cell_of(listed, key) for key in LISTED if listed},
    }
