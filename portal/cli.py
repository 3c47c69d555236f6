"""`cangdan` and `manage.py`."""

import os
import sys
from importlib import import_module
from importlib.metadata import version

from portal.home_folder import RULES, home_path
from portal.standalone.language import use_installation_language
from rulebook.text import Phrase

# These need no database and no home folder, so Django is never started for them.
STANDALONE = {"calc": "portal.standalone.calc", "precheck": "portal.standalone.precheck"}
COMMANDS = {
    "demo": Phrase("Fill an empty database with made-up business, and serve it"),
    "init": Phrase("Set up a real installation and its first administrator"),
    "serve": Phrase("Serve the installation"),
    "day-end": Phrase("Close every finished day that is not yet closed"),
    "calc": Phrase("Answer questions on the rules, one JSON line each"),
    "precheck": Phrase("Check a packing list, and group it into warrants"),
    "import": Phrase("Import prices, contracts and other lists"),
    "export": Phrase("Write a list as CSV or XLSX that imports again"),
    "rules": Phrase("Check the rulebook versions that you have added, and show what they change"),
    "token": Phrase("Print a new API token for a user"),
    "unlock": Phrase("Let a locked-out user sign in again"),
    "verify": Phrase(
        "Check the journals against their seals, and holdings and balances against the journals"
    ),
    "backup": Phrase("Write the database, uploads and keys to one file"),
    "restore": Phrase("Fill an empty database from a backup"),
    "migrate": Phrase("Upgrade the database after an upgrade of the program"),
}


def _usage() -> str:
    commands = "\n".join(f"  {name:<10} {purpose}" for name, purpose in COMMANDS.items())
    more = Phrase("`cangdan COMMAND --help` gives the options. Django's own commands work too.")
    return f"{Phrase('usage: cangdan COMMAND [options]')}\n\n{commands}\n\n{more}"


def main() -> int:
    use_installation_language()
    program, name, *arguments = sys.argv if len(sys.argv) > 1 else [*sys.argv, "--help"]
    try:
        if name in ("-h", "--help", "--version") or (name == "help" and not arguments):
            print(version("cangdan") if name == "--version" else _usage())
            return 0
        if name in STANDALONE:
            return _run_standalone(name, arguments)
        return _run_django([program, name.replace("-", "_"), *arguments])
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _run_standalone(name: str, arguments: list[str]) -> int:
    from rulebook.catalog import use_added_versions
    from rulebook.loading import RuleDataError

    try:
        use_added_versions(home_path() / RULES)
    except (RuleDataError, OSError) as error:
        print(f"cangdan: {error}", file=sys.stderr)
        return 1
    return import_module(STANDALONE[name]).main(arguments)


def _run_django(argv: list[str]) -> int:
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import Error as DatabaseError

    module = os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    try:
        import_module(module)
        execute_from_command_line(argv)
    except BrokenPipeError:
        raise
    except (DatabaseError, ImproperlyConfigured, OSError) as error:
        print(f"cangdan: {error}", file=sys.stderr)
        return 1
    return 0
