"""`cangdan calc NAME`: one JSON input a line, one JSON answer a line."""

import json
import os
import sys
from argparse import ArgumentParser
from decimal import Decimal
from typing import Any

from rulebook.calc import CALCULATORS, calculate
from rulebook.calendar import Calendar
from rulebook.errors import Refusal
from rulebook.text import Phrase

LONGEST_LINE = 2_500_000


def published_calendar() -> Calendar:
    def flag(name: str) -> bool:
        return os.environ.get(name, "").lower() in ("true", "on", "ok", "y", "yes", "1")

    return Calendar(
        state_workdays=flag("CANGDAN_STATE_WORKDAYS"), count_first_day=flag("CANGDAN_COUNT_FIRST_DAY")
    )


def main(arguments: list[str]) -> int:
    parser = ArgumentParser(
        prog="cangdan calc", description=str(Phrase("Read JSON inputs, one a line, and answer each."))
    )
    parser.add_argument("name", choices=CALCULATORS)
    name = parser.parse_args(arguments).name
    calendar, status = published_calendar(), 0
    for number, line in enumerate(sys.stdin.buffer, 1):
        if not line.strip():
            continue
        try:
            answer = calculate(name, _parse(line), calendar)
        except Refusal as refusal:
            answer, status = {"error": str(refusal)}, 1
            print(Phrase("line %(number)s: %(problem)s", number=number, problem=refusal), file=sys.stderr)
        sys.stdout.buffer.write(json.dumps(answer, ensure_ascii=False).encode(errors="replace") + b"\n")
        sys.stdout.buffer.flush()
    return status


def _parse(line: bytes) -> Any:
    if len(line) > LONGEST_LINE:
        raise Refusal(Phrase("A line is at most %(limit)s bytes.", limit=LONGEST_LINE))
    try:
        return json.loads(line.decode("utf-8-sig"), parse_float=Decimal)
    except (ValueError, RecursionError, ArithmeticError) as error:
        raise Refusal(Phrase("The line is not JSON in UTF-8: %(cause)s", cause=error)) from None
