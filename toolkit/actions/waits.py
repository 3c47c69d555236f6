"""What a record waits for: from whom, until when, and what else can be done if nothing comes."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from rulebook.working import Working
from toolkit.actions.action import Action
from toolkit.actors import Actor, current_actor
from toolkit.wording import Text

RUNS_OUT = ("(runs out)",)
"""As a way out: another wait of the record ends this one, with its `then`."""
LAST_RESORT = ("(last resort)",)
"""For a wait on the exchange that nobody else could end."""


@dataclass(frozen=True)
class Within:
    """A last day that no rule gives, counted from the day on which the wait is first listed."""

    working_days: int


@dataclass(frozen=True)
class Wait:
    label: Text | None
    """Shown in the party's worklist. None for timed work that needs nobody."""
    party_id: int | None = None
    """Who is to act. None means those who run the portal."""
    due: Working[date] | date | Within | None = None
    action: Action[..., Any] | None = None
    then: Callable[[Actor, Any], object] | None = None
    """Runs as the due day ends, and each night after, while the record still waits. It needs a real day."""
    url: str = ""
    """Where the worklist leads, if not to the action's form or the record."""
    quiet: bool = False
    """Listed, with no notice: for a step that follows from the party's own."""
    otherwise: tuple[str, ...] = ()
    """The ways out, named as in `Remedy`: actions open to someone else, at the latest once it is overdue."""

    @property
    def day(self) -> date | None:
        if isinstance(self.due, Within):
            return None
        return self.due.value if isinstance(self.due, Working) else self.due


def until(label: Text, party_id: int, due: Working[date] | date, action: Action[..., Any]) -> list[Wait]:
    """A task that leaves the list as its last day ends, with nobody marked as late."""
    wait = Wait(label, party_id, due, action, then=_let_pass, quiet=True)
    return [wait] if wait.day and wait.day >= current_actor().first_open_day else []


def _let_pass(actor: Actor, subject: Any) -> None:
    """Waking the record is enough, since that lists its tasks afresh."""
