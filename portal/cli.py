"""`cangdan` and `manage.py`."""

import os
import sys
from importlib import import_module
from importlib.metadata import version

# These run with no database and no home folder, so Django is never started for them.
STANDALONE = {"calc": "portal.standalone.calc", "precheck": "portal.standalone.precheck"}
USAGE = """\
usage: cangdan COMMAND [options]

  demo       Fill an empty database with made-up business, and serve it
  init       Set up a real installation and its first administrator
  serve      Serve the installation
  day-end    Close every finished day that is not yet closed
  calc       Answer questions on the rules, one JSON line each
  precheck   Check a packing list, and group it into warrants
  import     Import prices, contracts and other lists
  export     Write a list as CSV or XLSX that imports again
  token      Print a new API token for a user
  verify     Rebuild holdings and balances from the journals, and compare
  migrate    Upgrade the database after an upgrade of the program

`cangdan COMMAND --help` gives the options. Django's own commands work too."""


def main() -> int:
    program, name, *arguments = sys.argv if len(sys.argv) > 1 else [*sys.argv, "--help"]
    if name in ("-h", "--help", "--version") or (name == "help" and not arguments):
        print(version("cangdan") if name == "--version" else USAGE)
        return 0
    try:
        if name in STANDALONE:
            return import_module(STANDALONE[name]).main(arguments)
        return _run_django([program, name.replace("-", "_"), *arguments])
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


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
