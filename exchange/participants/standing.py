"""Switching a participant off, and changing its member: how each process hears of it, and warns of it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import OPERATING_ROLES, Role
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import PROCESSES, Process
from toolkit.db.records import Case, Record
from toolkit.grids import Grid
from toolkit.timeline import events_of
from toolkit.wording import Text

standing_changed = Signal()
"""Sent with `actor` and a `change`, once the participant's row says so."""
access_ended = Signal()
"""Sent with `actor` and a `user` who was removed or switched off, or whose participant was."""


@dataclass(frozen=True)
class Change:
    participant: Participant
    was_active: bool
    had_member: Participant | None

    @property
    def switched_off(self) -> bool:
        return self.was_active and not self.participant.active

    @property
    def switched_on(self) -> bool:
        return self.participant.active and not self.was_active

    @property
    def moved(self) -> bool:
        return self.had_member != self.participant.member

    @property
    def holders_affected(self) -> QuerySet[Participant]:
        """Participants whose secrets may be known to someone who no longer acts for them."""
        own = Q(pk=self.participant.pk)
        return Participant.objects.filter(own | Q(member=self.participant) if self.switched_off else own)

    def ends_secret(self, holder_id: int, known_to: Callable[[Participant], bool]) -> bool:
        """Whether a secret of one of the `holders_affected` must stop working."""
        if self.switched_off:
            return holder_id == self.participant.pk or known_to(self.participant)
        return bool(self.moved and self.had_member and known_to(self.had_member))


def had_a_hand_in(subject: Record, participant: Participant) -> bool:
    return events_of(subject).filter(user__participant=participant).exists()


@dataclass(frozen=True)
class Stake:
    """Something that a participant has, and what each change would do to it."""

    what: Text
    count: int
    if_off: Text
    if_moved: Text = ""


Stakes = Callable[[Participant], Iterable[Stake]]
STAKES: list[Stakes] = []


def stakes(source: Stakes) -> Stakes:
    STAKES.append(source)
    return source


def at_stake(participant: Participant) -> Grid:
    found = [stake for source in STAKES for stake in source(participant) if stake.count]
    columns = {"what": _("What"), "count": _("How many"), "if_off": _("If it is switched off")}
    if any(stake.if_moved for stake in found) and participant.role == Role.OWNER:
        columns["if_moved"] = _("If its member changes")
    return Grid(columns, [{name: getattr(stake, name) for name in columns} for stake in found])


def cases_naming(participant: Participant) -> Iterator[tuple[Process[Any], QuerySet[Any]]]:
    """For each process, the cases that name it or are at its facilities, ended or not."""
    for model, process in PROCESSES.items():
        if issubclass(model, Case):
            fields = model._meta.fields
            paths = [field.name for field in fields if field.related_model is Participant]
            if participant.role in OPERATING_ROLES and any(field.name == "facility" for field in fields):
                paths.append("facility__operator")
            if paths:
                naming = reduce(or_, (Q(**{path: participant}) for path in paths))
                yield process, model._default_manager.filter(naming)


def open_cases_of(participant: Participant) -> Iterator[tuple[Process[Any], QuerySet[Any]]]:
    for process, cases in cases_naming(participant):
        if process.ends:
            yield process, cases.exclude(state__in=process.ends)


def require_active(participant: Participant, field: str | None = None) -> None:
    """Nothing new is offered to one that is switched off."""
    if not participant.active:
        raise Refusal(Phrase("Participant %(code)s is not active.", code=participant.code), field=field)
