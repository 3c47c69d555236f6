"""Figures, kept in a file as each is measured."""

import json
from typing import Any

from benchmarks.databases import ROOT

FILE = ROOT / ".bench" / "results.json"


def load() -> dict[str, dict[str, dict[str, Any]]]:
    """By part, then by the registry's size, then by name."""
    return json.loads(FILE.read_text()) if FILE.exists() else {}


def keep(part: str, size: int, figures: dict[str, Any]) -> None:
    results = load()
    results.setdefault(part, {})[str(size)] = figures
    FILE.parent.mkdir(exist_ok=True)
    FILE.write_text(json.dumps(results, indent=1, ensure_ascii=False))
