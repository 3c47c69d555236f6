"""The results as Markdown, with each missed target named."""

import json
from collections.abc import Iterator
from typing import Any

from benchmarks.registry import SIZES

SMALL, LARGE = map(str, SIZES)
TARGET_MS = {
    "API list": 25,
    "Page list": 50,
    "Transfers by API": 25,
    "Journal": 50,
    "Transfer of 1": 30,
    "Transfer of 100": 100,
}
HELD_TO_BASELINE = ("API list", "Page list", "Transfer of 100")
TIMES_BASELINE, TIMES_SMALLER = 3, 1.5


def report(results: dict[str, dict[str, dict[str, Any]]]) -> str:
    lines = list(_timings(results.get("timings", {})))
    for size, figures in results.get("crowd", {}).items():
        lines.append(f"\n- Mixed clients at {int(size):,}: {json.dumps(figures)}")
    for size, jobs in results.get("jobs", {}).items():
        lines += [f"- {name} at {int(size):,}: {json.dumps(figures)}" for name, figures in jobs.items()]
    return "\n".join(lines)


def _timings(by_size: dict[str, dict[str, Any]]) -> Iterator[str]:
    yield "| Work | Role or step | Query | ms at 100,000 | ms at 1,000,000 | Baseline | Missed |"
    yield "|---|---|---|--:|--:|--:|---|"
    for name in sorted(by_size.get(LARGE) or by_size.get(SMALL, ()), key=lambda name: name.split("|")[0]):
        small, large = (by_size.get(size, {}).get(name, {}) for size in (SMALL, LARGE))
        missed = ", ".join(misses(name.split("|")[0], small, large)) if large else ""
        cells = [
            *name.split("|"),
            small.get("ms", ""),
            large.get("ms", ""),
            (large or small).get("baseline", ""),
        ]
        yield f"| {' | '.join(map(str, cells))} | {missed} |"


def misses(kind: str, small: dict[str, float], large: dict[str, float]) -> Iterator[str]:
    ms = large["ms"]
    if ms > TARGET_MS.get(kind, ms):
        yield f"over {TARGET_MS[kind]} ms"
    if kind in HELD_TO_BASELINE and ms > TIMES_BASELINE * large["baseline"]:
        yield f"{ms / large['baseline']:.1f}× baseline"
    if small and ms > TIMES_SMALLER * small["ms"]:
        yield f"{ms / small['ms']:.1f}× the smaller"
