"""The manual's table of remedies, written from the actions' own declarations."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils import translation

from toolkit.actions.action import Action
from toolkit.actions.process import PROCESSES, Process

HEADER = ("| Record | Actions | Put right by, or why final |", "|---|---|---|")


def remedies_table() -> str:
    with translation.override("en"):
        processes = sorted(PROCESSES.values(), key=lambda process: process.model.slug)
        return "\n".join([*HEADER, *(row for process in processes for row in _rows(process))]) + "\n"


def _rows(process: Process[Any]) -> Iterator[str]:
    """Actions with the same remedy share a row."""
    alike = defaultdict(list)
    for name, action in sorted(process.actions.items()):
        alike[_remedy(action)].append(f"`{name}`")
    for remedy, names in alike.items():
        yield f"| {process.model.slug} | {', '.join(names)} | {remedy} |"


def _remedy(action: Action[..., Any]) -> str:
    if action.remedy and action.remedy.final_because:
        return f"Final. {action.remedy.final_because}"
    return ", ".join(_name(one, beside=action) for one in action.process.remedies_of(action))


def _name(action: Action[..., Any], *, beside: Action[..., Any]) -> str:
    if action is beside:
        return "doing it again"
    return (
        f"`{action.name}`"
        if action.process is beside.process
        else f"`{action.process.model.slug}/{action.name}`"
    )
