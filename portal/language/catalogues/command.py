"""Keep the Chinese catalogues in step with the source.

  extract  Add new strings, drop unused ones, and compile
  todo     Extract, then print the untranslated strings, numbered
  show     Print every string with its translation, numbered
  fill     Read lines of "NUMBER translation" from standard input, and compile
  compile  Compile, after a catalogue was edited directly
  check    Fail on untranslated or stale strings, differing placeholders, or a stale .mo

Write placeholders as {name}, and a percent sign once. Numbers hold until the next extract or todo.
"""

import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path

from portal.language.catalogues.catalogue import Catalogue
from portal.language.catalogues.placeholders import shorten
from portal.language.catalogues.sources import Key, marked_strings
from portal.language.packages import PACKAGES, ROOT


def main(arguments: list[str], root: Path = ROOT) -> int:
    parser = ArgumentParser(
        "python -m portal.language.catalogues",
        description=__doc__,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=("extract", "todo", "show", "fill", "compile", "check"))
    parser.add_argument("packages", nargs="*", help="all, if none is named")
    options = parser.parse_args(arguments)
    command, names = options.command, options.packages or PACKAGES
    if set(names) - set(PACKAGES):
        parser.error(f"the packages are {', '.join(PACKAGES)}")
    if command == "fill" and len(names) != 1:
        parser.error("fill takes one package")

    extracts = command in ("extract", "todo")
    catalogues = {name: Catalogue(root, name) for name in (PACKAGES if extracts else names)}
    marked = marked_strings(root) if extracts or command == "check" else {}
    faults: list[str] = []
    for name in names:
        catalogue = catalogues[name]
        if extracts:
            catalogue.update(marked, catalogues)
        if command == "fill":
            faults += catalogue.fill(sys.stdin)
        if command in ("todo", "show"):
            _print(catalogue, marked.get(name, {}), translated_too=command == "show")
        if command == "check":
            faults += catalogue.faults(marked[name])
        elif command != "show":
            catalogue.save()
            print(f"{name}: {list(catalogue.entries.values()).count('')} of {len(catalogue.entries)} to do")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


def _print(catalogue: Catalogue, files: dict[Key, Path], *, translated_too: bool) -> None:
    heading = None
    for number, (key, chinese) in enumerate(catalogue.entries.items(), 1):
        if chinese and not translated_too:
            continue
        if files.get(key) != heading:
            heading = files.get(key)
            print(f"# {heading}")
        context = f"[{key.context}] " if key.context else ""
        print(f"{number} {context}{shorten(key.plural or key.text)}" + (chinese and f" = {shorten(chinese)}"))
