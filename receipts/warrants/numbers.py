import re
from collections.abc import Iterable

ENDS_IN_DIGITS = re.compile(r"(.*?)(\d{1,15})")


def as_ranges(numbers: Iterable[str]) -> str:
    """Such as "CD01~CD03 CD07", which can be pasted into any form that asks for warrants."""
    runs: list[list[str]] = []
    for number in sorted(numbers):
        if runs and _after(runs[-1][-1]) == number:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return " ".join("~".join(run) for run in runs)


def _after(number: str) -> str | None:
    parts = ENDS_IN_DIGITS.fullmatch(number)
    return f"{parts[1]}{int(parts[2]) + 1:0{len(parts[2])}d}" if parts else None
