"""The owners' check of a packing list before the goods leave. It saves nothing."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.participants.access import Role, role
from exchange.products import Origin, ProductField, product_choices, product_label
from rulebook.catalog import rulebook_for, versions
from rulebook.errors import Problem, Refusal
from rulebook.intake import Consignment, ListedPiece, Report, has_pieces
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    BINDS_NOBODY,
)
from toolkit.actors import Actor
from toolkit.forms.fields import DayField, NoteField
from toolkit.forms.files import FileForm
from toolkit.forms.uploads import DataFileField
from warehouses.brands.checks import brand_problems
from warehouses.declarations.services import declarations
from warehouses.goods import GoodsForm
from warehouses.packing.comparing import compared
from warehouses.packing.precheck import as_json, names_of, precheck
from warehouses.packing.reading import PackingList
from warehouses.packing.uploads import read_upload

MOST_PASTED = 200_000
SHOWN_ROWS = 500
SHIPPERS = role(
    Phrase("an owner, a member, a warehouse or the exchange"),
    Role.OWNER,
    Role.MEMBER,
    Role.WAREHOUSE,
    Role.EXCHANGE,
)


class PrecheckForm(GoodsForm, FileForm):
    field_order = ["product", "arrived_on", "file", "pasted", "origin", "bonded", "imported_on"]

    dry_run = None  # type: ignore[assignment]
    product = ProductField()
    arrived_on = DayField(label=_("Arriving on"), initial=clock.today)
    file = DataFileField(
        label=_("Packing list"), required=False, help_text=_("Excel, CSV or TSV, as it was saved.")
    )
    pasted = NoteField(
        label=_("Or paste rows"),
        required=False,
        strip=False,
        max_length=MOST_PASTED,
        help_text=_("Copy them from a spreadsheet, together with the row of column names."),
    )
    origin = forms.ChoiceField(label=_("Origin"), choices=Origin, initial=Origin.DOMESTIC)
    bonded = forms.BooleanField(label=_("Bonded"), required=False)
    imported_on = DayField(
        label=_("Customs or port date"), required=False, help_text=_("For imported goods.")
    )
    size = forms.CharField(label=_("Size"), max_length=60, required=False)

    def prepare(self) -> None:
        offered = [(code, name) for code, name in product_choices() if has_pieces(versions(code)[-1])]
        self.choices_of("product").choices = [("", "—"), *offered]
        for name in ("producer", "brand", "grade", "size"):
            self.fields[name].help_text = _("For rows that give none.")


@declarations.start(
    _("Check a packing list"),
    name="precheck",
    done=_("Packing list checked"),
    by=SHIPPERS,
    form=PrecheckForm,
    help=_(
        "See which warrants the goods would make, and every problem, before they leave. Nothing is saved."
    ),
    remedy=BINDS_NOBODY,
)
def check_packing_list(
    actor: Actor, *, product: str, arrived_on: date, file: Any = None, pasted: str = "", **goods: Any
) -> Reply:
    book, consignment = rulebook_for(product, arrived_on), Consignment(arrived_on, **goods)
    listed = _read(book, consignment, file, pasted)
    report = precheck(
        book, calendar(), consignment, listed, _unlisted_brands(book, consignment, listed.pieces)
    )
    return Reply(
        data=as_json(book, report), page=("packing/precheck.html", _shown(book, consignment, report))
    )


def _read(book: Rulebook, consignment: Consignment, file: Any, pasted: str) -> PackingList:
    if bool(file) == bool(pasted.strip()):
        raise Refusal(Phrase("Either choose a file or paste its rows."), field="file")
    read = read_upload(book, file, pasted, consignment.producer, consignment.brand)
    return compared(read.list_of(read.rows), book, consignment)


def _unlisted_brands(
    book: Rulebook, consignment: Consignment, pieces: Sequence[ListedPiece]
) -> dict[int, list[Problem]]:
    @cache
    def problems_of(producer: str, brand: str) -> list[Problem]:
        return brand_problems(book, consignment.origin, producer, brand, consignment.arrived_on)

    return {
        piece.row: [replace(problem, row=piece.row) for problem in problems]
        for piece in map(consignment.completed, pieces)
        if (problems := problems_of(piece.producer, piece.brand))
    }


def _shown(book: Rulebook, consignment: Consignment, report: Report) -> dict[str, Any]:
    names = names_of(report)
    return {
        "product": product_label(book.code),
        "book": book,
        "consignment": consignment,
        "report": report,
        "groups": [(one, [names[id(piece)] for piece in one.pieces]) for one in report.groups[:SHOWN_ROWS]],
        "left_over": [names[id(piece)] for piece in report.left_over[:SHOWN_ROWS]],
        "problems": report.problems[:SHOWN_ROWS],
        "shown_rows": SHOWN_ROWS,
        "is_cut": max(map(len, (report.groups, report.left_over, report.problems))) > SHOWN_ROWS,
    }
