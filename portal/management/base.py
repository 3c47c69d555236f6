import json
from argparse import ArgumentParser, ArgumentTypeError
from datetime import date
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from portal.rules.added import require_adopted_versions
from portal.setup import has_data, has_pending_migrations
from rulebook.errors import Refusal


class PortalCommand(BaseCommand):
    requires_system_checks: Any = []
    needs_installation = True
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_installation:
                require_installation()
                require_adopted_versions()
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None

    def say(self, text: object) -> None:
        self.stdout.write(str(text))
        self.stdout.flush()

    def print_json(self, value: object) -> None:
        self.say(json.dumps(value, ensure_ascii=False))


def require_installation() -> None:
    if not has_data():
        message = _(
            "There is no installation in %(place)s. "
            "Run `cangdan init` or `cangdan demo`, or set CANGDAN_HOME."
        )
        raise CommandError(message % {"place": settings.DATABASES["default"]["NAME"]})
    if has_pending_migrations():
        raise CommandError(
            _("The database is from an earlier version. Back it up, then run `cangdan migrate`.")
        )


def day_argument(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(
            _("%(text)s is not a date such as 2026-10-03") % {"text": repr(text)}
        ) from None


def add_port_argument(parser: ArgumentParser) -> None:
    def port(text: str) -> int:
        if not text.isdecimal() or int(text) > 65535:
            raise ArgumentTypeError(_("%(text)s is not a port from 0 to 65535") % {"text": repr(text)})
        return int(text)

    parser.add_argument("--port", type=port, default=8000, help=_("default 8000; 0 picks a free one"))
