from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.files.base import ContentFile
from django.utils.translation import gettext as _

from portal.management.base import PortalCommand
from portal.standalone.file_options import account_lines, add_column_options, columns_given
from rulebook.errors import Refusal
from toolkit.actions.column_choices import choices_of
from toolkit.actions.file_reading import reading_files
from toolkit.actions.hooks import IMPORTERS
from toolkit.actions.imports import Tally
from toolkit.actors import SYSTEM
from toolkit.files.account import Account, explained
from toolkit.files.disk import read_file


class Command(PortalCommand):
    help = _("Import files of one kind. Either all of them go in, or nothing changes.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=IMPORTERS)
        parser.add_argument("paths", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help=_("check and count, but save nothing"))
        add_column_options(parser)
        parser.add_argument("--json", action="store_true")

    def handle(self, *, kind: str, paths: list[Path], dry_run: bool, json: bool, **options: Any) -> None:
        choices = choices_of(SYSTEM, columns_given(options["column"], options["ignore"]))
        try:
            files = [ContentFile(read_file(path), path.name) for path in paths]
            reply = reading_files(
                SYSTEM, choices, lambda: IMPORTERS[kind](SYSTEM, files=files), dry_run=dry_run
            )
        except Refusal as refusal:
            if json:
                errors = [str(problem) for problem in refusal.problems]
                self.print_json({**asdict(Tally()), "errors": errors, **explained(choices.accounts)})
            else:
                self._report(choices.accounts)
            raise
        if json:
            self.print_json(reply.data)
        else:
            self.say(reply.message)
            self._report(choices.accounts)

    def _report(self, accounts: Sequence[Account]) -> None:
        for line in (line for account in accounts for line in account_lines(account)):
            self.say(line)
