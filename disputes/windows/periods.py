"""The periods in which a record's goods can be objected to, and what happens as each ends."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from disputes.objections.models import Objection
from disputes.windows.models import ClosedWindow, ShownWindow
from exchange.calendar.current import calendar
from exchange.notices.services import notify
from exchange.participants.models import Participant
from receipts.warrants.models import Warrant
from receipts.warrants.numbers import as_ranges
from rulebook.errors import Problem
from rulebook.objections import last_day
from rulebook.schema import Rulebook
from rulebook.schema.objections import ObjectionRule
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.records import Record, about
from toolkit.timeline import record


@dataclass(frozen=True)
class Source:
    """All that an objection needs to know of the record through which the goods changed hands."""

    subject: Record
    kind: str
    book: Rulebook
    claimant: Participant
    respondent: Participant
    starts: Mapping[str, date | None]
    """Each warrant's number, with the day from which its period runs. None if that is not yet known."""
    handed_over_on: date | None = None
    inspected: bool = False
    raised_at_handover: bool = False
    settled_by_exchange: bool = False
    negotiated: bool = False

    @property
    def rule(self) -> ObjectionRule:
        return self.book.objection_rule(self.kind)

    @property
    def bar(self) -> Problem | None:
        """Why no objection lies, whatever the day."""
        rule = self.rule
        if self.negotiated and rule.not_after_negotiated_pickup:
            message = Phrase("Goods from a negotiated pickup are spot goods, and cannot be objected to here.")
            return Problem(message, citation=self.book.cite(rule.not_after_negotiated_pickup))
        if not self.starts:
            message = Phrase("No goods have been handed over.")
        elif rule.needs_outbound_inspection and not self.inspected:
            message = Phrase("The goods were not inspected on the way out, so they count as agreed.")
        elif rule.raised_at_handover and not self.raised_at_handover:
            message = Phrase("No objection was raised at the handover, so the goods count as agreed.")
        elif rule.exchange_settled_only and not self.settled_by_exchange:
            message = Phrase("Only warrants that were settled through the exchange can be objected to.")
        else:
            return None
        return Problem(message, citation=self.book.cite(rule))


@dataclass(frozen=True)
class Window:
    start: date | None
    last_day: Working[date]
    numbers: frozenset[str]
    closed: bool
    shown: bool = False
    """Whether it is on record just as it stands."""

    def is_open(self, day: date) -> bool:
        return not self.closed and day <= self.last_day.value


def windows_of(source: Source, assumed_start: date) -> list[Window]:
    """One for each start day, the first to end first. `assumed_start` stands in where none is known."""
    shown = ShownWindow.objects.filter(**about(source.subject)).order_by("started_on")
    shown_by_start: dict[date | None, ShownWindow] = {one.started_on: one for one in shown}
    earliest = {number: one.started_on for one in shown_by_start.values() for number in one.numbers}
    numbers = defaultdict(set)
    for number, start in source.starts.items():
        numbers[start and max(start, earliest.get(number, start))].add(number)
    closed = set(ClosedWindow.objects.filter(**about(source.subject)).values_list("started_on", flat=True))
    windows = []
    for start, some in numbers.items():
        end = last_day(source.book, calendar(), source.kind, start or assumed_start)
        seen = shown_by_start.get(start)
        if seen and seen.last_day > end.value:
            formula = Phrase("The last day that was shown before the calendar changed")
            end = Working(seen.last_day, formula, end.inputs, end.citation)
        on_record = seen is not None and seen.last_day == end.value and some <= set(seen.numbers)
        windows.append(Window(start, end, frozenset(some), start in closed, on_record))
    return sorted(windows, key=lambda window: window.last_day.value)


def note_as_shown(subject: Record, windows: Iterable[Window]) -> None:
    rows = [
        ShownWindow(
            **about(subject), started_on=one.start, last_day=one.last_day.value, numbers=sorted(one.numbers)
        )
        for one in windows
        if one.start and not one.shown
    ]
    ShownWindow.objects.bulk_create(
        rows,
        update_conflicts=True,
        unique_fields=["subject_key", "subject_type", "started_on"],
        update_fields=["last_day", "numbers"],
    )


def running_windows(source: Source | None, today: date) -> list[Window]:
    """Those that have begun, and whose end is not yet on record."""
    if source is None or source.bar or not any(source.starts.values()):
        return []
    return [window for window in windows_of(source, today) if window.start and not window.closed]


def objected_to(source: Source) -> set[str]:
    filed: QuerySet[Objection] = Objection.objects.filter(**about(source.subject), kind=source.kind)
    standing = filed.exclude(state=Objection.State.WITHDRAWN)
    return set(Warrant.objects.filter(objections__in=standing).values_list("number", flat=True))


def close_windows(actor: Actor, source: Source) -> None:
    """As `actor.day` ends, record the goods of each spent window as agreed, bar those objected to."""
    disputed = objected_to(source)
    for window in running_windows(source, actor.day):
        if window.start is None or window.last_day.value > actor.day:
            continue
        ClosedWindow.objects.create(**about(source.subject), day=actor.day, started_on=window.start)
        if agreed := window.numbers - disputed:
            text = Phrase(
                "No objection came by %(day)s. The goods count as agreed.", day=window.last_day.value
            )
            details = [
                (Phrase("Warrants"), as_ranges(agreed)),
                (Phrase("Rule"), source.book.cite(source.rule).phrase()),
            ]
            record(actor, source.subject, text, details)
            notify([source.claimant.pk, source.respondent.pk], source.subject, text)
