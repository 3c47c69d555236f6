"""Places where each app adds its own part of the day-end, of `verify` and of `import`."""

from collections.abc import Callable, Iterable
from typing import Any

from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actions.waits import Wait
from toolkit.actors import Actor

NightlyStep = Callable[[Actor], object]
Verifier = Callable[[], Iterable[Phrase]]

NIGHTLY_STEPS: list[NightlyStep] = []
VERIFIERS: list[Verifier] = []
IMPORTERS: dict[str, Action[..., Any]] = {}
WAIT_DATERS: list[Callable[[Any, list[Wait]], list[Wait]]] = []
"""Each takes a record and its waits, and turns every `Within` among them into a day."""


def nightly(step: NightlyStep) -> NightlyStep:
    """Work on many records as `actor.day` ends. It may run twice, late, or on two workers at once."""
    NIGHTLY_STEPS.append(step)
    return step


def nightly_first(step: NightlyStep) -> NightlyStep:
    """A nightly step that ends deadlines, and so must run before missed ones are looked for."""
    NIGHTLY_STEPS.insert(0, step)
    return step


def verifier(check: Verifier) -> Verifier:
    """Rebuilds something from a journal, and yields each difference."""
    VERIFIERS.append(check)
    return check
