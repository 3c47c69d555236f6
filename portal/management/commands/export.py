import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from portal.management.base import PortalCommand
from toolkit.exports.registers import EXPORTERS, WARNINGS
from toolkit.files import MAX_BYTES, MAX_ROWS, write_csv, write_xlsx
from toolkit.files.limits import MAX_CELLS, MEGABYTE


class Command(PortalCommand):
    help = _("Write all records of one kind, as a file that `cangdan import` reads again.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=EXPORTERS)
        parser.add_argument(
            "--output", type=Path, metavar="FILE", help=_(".csv or .xlsx; by default CSV on standard output")
        )

    def handle(self, *, kind: str, output: Path | None, **options: Any) -> None:
        headers, count, size = EXPORTERS[kind].headers(), 0, 0

        def rows() -> Iterator[list[object]]:
            nonlocal count
            for row in EXPORTERS[kind].rows():
                count += 1
                yield row

        if output is None:
            size = sum(map(sys.stdout.buffer.write, write_csv(headers, rows())))
            sys.stdout.buffer.flush()
        else:
            _save(output, headers, rows())
            size = output.stat().st_size
        if kind in WARNINGS and (caveat := WARNINGS[kind]()):
            self.stderr.write(str(caveat))
        most_rows = min(MAX_ROWS, MAX_CELLS // len(headers))
        if count > most_rows or size > MAX_BYTES:
            warning = _(
                "One imported file holds at most %(rows)s rows and %(size)s MB. Split this one first."
            )
            self.stderr.write(warning % {"rows": f"{most_rows:,}", "size": MAX_BYTES // MEGABYTE})


def _save(output: Path, headers: list[str], rows: Iterator[list[object]]) -> None:
    """A failed export leaves an earlier file of that name as it was."""
    extension = output.suffix.lower()
    if extension not in (".csv", ".xlsx"):
        raise CommandError(_("The name after --output must end in .csv or .xlsx."))
    if not output.parent.is_dir():
        raise CommandError(_("There is no folder %(folder)s.") % {"folder": output.parent})
    with TemporaryDirectory(dir=output.parent) as folder:
        draft = Path(folder) / output.name
        with draft.open("wb") as file:
            if extension == ".csv":
                file.writelines(write_csv(headers, rows))
            else:
                write_xlsx(headers, rows, file)
        draft.replace(output)
