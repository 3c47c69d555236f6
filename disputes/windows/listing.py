"""A record's windows among the deadlines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from disputes.windows.periods import Source, Window, note_as_shown, objected_to, running_windows
from toolkit.actions.process import waits_changed
from toolkit.actions.waits import RUNS_OUT, Wait
from toolkit.db.records import Record


@dataclass(frozen=True)
class ChanceToObject(Wait):
    windows: Sequence[Window] = ()


def window_waits(source: Source | None, today: date, close: Any) -> Iterator[Wait]:
    if source is None or not (running := running_windows(source, today)):
        return
    disputed = objected_to(source)
    # Only the next to end is listed. The night removes it before missed deadlines are looked for.
    if unused := [one for one in running if one.is_open(today) and one.numbers - disputed]:
        label, due = _("Object to the goods, if you wish"), unused[0].last_day
        yield ChanceToObject(label, source.claimant.pk, due, otherwise=RUNS_OUT, windows=unused)
    yield Wait(None, due=running[0].last_day, then=close)


@receiver(waits_changed)
def remember_what_is_listed(subject: Record, waits: list[Wait], **_signal: Any) -> None:
    for wait in waits:
        if isinstance(wait, ChanceToObject):
            note_as_shown(subject, wait.windows)
