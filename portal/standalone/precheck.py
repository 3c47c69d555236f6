"""`cangdan precheck PRODUCT FILE --on DATE`: check a packing list, and group it into warrants."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from portal.standalone.calc import published_calendar
from portal.standalone.file_options import account_lines, add_column_options, columns_given
from rulebook.calendar import require_supported
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.intake import Consignment, Report
from rulebook.schema import ORIGINS, Rulebook
from rulebook.text import Phrase
from toolkit.files.account import explained
from toolkit.files.choices import Choices, choosing
from toolkit.files.disk import read_file
from warehouses.packing.comparing import compared
from warehouses.packing.makers import Maker, Makers
from warehouses.packing.precheck import as_json, names_of, precheck
from warehouses.packing.reading import read_packing_list

DESCRIBED = ("producer", "brand", "grade", "size")


def _day(text: str) -> date:
    try:
        return require_supported(date.fromisoformat(text))
    except ValueError:
        raise ArgumentTypeError(str(Phrase("give a real date, written as 2026-11-02"))) from None
    except Refusal as refusal:
        raise ArgumentTypeError(str(refusal)) from None


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="cangdan precheck",
        description=str(
            Phrase("Check a packing list and group it into warrants. The brand register is not checked.")
        ),
    )
    parser.add_argument("product", help=str(Phrase("a product code, such as CU")))
    parser.add_argument("file", type=Path, help=str(Phrase(".xlsx, .xls, CSV or TSV")))
    parser.add_argument(
        "--on", type=_day, required=True, metavar="DATE", help=str(Phrase("the day of arrival"))
    )
    parser.add_argument(
        "--origin", choices=ORIGINS, help=str(Phrase("domestic, unless --bonded or --imported-on is given"))
    )
    parser.add_argument("--bonded", action="store_true")
    parser.add_argument(
        "--imported-on", type=_day, metavar="DATE", help=str(Phrase("the customs or port date"))
    )
    for name in DESCRIBED:
        parser.add_argument(f"--{name}", default="", help=str(Phrase("for rows that give none")))
    add_column_options(parser)
    parser.add_argument("--json", action="store_true", help=str(Phrase("print one JSON value")))
    return parser


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    consignment = Consignment(
        arrived_on=options.on,
        origin=options.origin or ("imported" if options.bonded or options.imported_on else "domestic"),
        bonded=options.bonded,
        imported_on=options.imported_on,
        **{name: getattr(options, name) for name in DESCRIBED},
    )
    choices = Choices(columns_given(options.column, options.ignore))
    makers = Makers(Maker(options.producer, options.brand))
    try:
        book = rulebook_for(options.product, options.on)
        with choosing(choices):
            listed = read_packing_list(options.file.name, read_file(options.file), book, makers)
        choices.require_all_used()
        report = precheck(book, published_calendar(), consignment, compared(listed, book, consignment))
    except Refusal as refusal:
        read = (line for account in choices.accounts for line in account_lines(account))
        print(f"cangdan: {refusal}", *read, sep="\n", file=sys.stderr)
        return 1
    text = (
        json.dumps(as_json(book, report) | explained(choices.accounts), ensure_ascii=False)
        if options.json
        else "\n".join(
            map(str, (*_lines(book, report), "", *account_lines(choices.accounts[0], with_notes=False)))
        )
    )
    sys.stdout.buffer.write(text.encode(errors="replace") + b"\n")
    sys.stdout.buffer.flush()
    return 0


def _lines(book: Rulebook, report: Report) -> Iterator[Phrase | str]:
    yield Phrase(
        "Warrants: %(warrants)s. Pieces left over: %(left)s.",
        warrants=len(report.groups),
        left=len(report.left_over),
    )
    names = names_of(report)
    for number, group in enumerate(report.groups, 1):
        yield ""
        yield Phrase(
            "Warrant %(number)s: %(weight)s %(unit)s, %(count)s pieces. %(goods)s",
            number=number,
            weight=f"{group.weight:f}",
            unit=book.unit,
            count=len(group.pieces),
            goods=" ".join(filter(None, (getattr(group, name) for name in DESCRIBED))),
        )
        yield "  " + " ".join(names[id(piece)] for piece in group.pieces)
    left_over = [" ".join(names[id(piece)] for piece in report.left_over)] if report.left_over else []
    for heading, entries in (
        (Phrase("Left over:"), left_over),
        (Phrase("Problems:"), report.problems),
        (Phrase("Notes:"), report.notes),
    ):
        if entries:
            yield f"\n{heading}"
            yield from (f"  {entry}" for entry in entries)
