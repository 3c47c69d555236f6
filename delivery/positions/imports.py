"""One import is the whole list for each day and contract that it names."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date

from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from delivery.positions.files import PositionRow, read_positions
from delivery.positions.models import Position, Purpose
from delivery.positions.words import ARBITRAGE, LONG, SHORT
from exchange.calendar.current import calendar
from exchange.participants.access import EXCHANGE, HOLDING_ROLES, Role
from exchange.participants.models import Participant
from rulebook.contracts import Contract, delivery_days
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, batch_importer
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.files import refuse_file_if_any, shown
from toolkit.files.progress import in_batches

positions = Process(Position)

Key = tuple[date, str, int, str]


@dataclass
class Figures:
    source: str
    lots: Counter[str] = field(default_factory=Counter)


@batch_importer(
    positions,
    "positions",
    _("Import positions"),
    by=EXCHANGE,
    help=_(
        "A table with the columns date, contract, participant, purpose (general or hedge), and either long "
        "and short, or side and lots. The files together replace the figures of each day and contract that "
        "they name: a holder who is left out goes to zero. Earlier figures stay in the history."
    ),
)
def import_positions(actor: Actor, files: Iterable[tuple[str, bytes]], tally: Tally) -> None:
    # Two imports at once would each miss the other's rows.
    lock(Participant.objects.filter(role=Role.EXCHANGE))
    holders = dict(Participant.objects.filter(role__in=HOLDING_ROLES).values_list("code", "pk"))
    wanted: dict[Key, Figures] = {}
    seen: dict[tuple[object, ...], tuple[str, int]] = {}
    for name, content in files:
        file = read_positions(name, content)
        tally.skipped += file.skipped
        refuse_file_if_any(
            name,
            [
                *_check_days(actor, file.rows),
                *_check_holders(file.rows, holders),
                *_repeats(name, file.rows, seen),
            ],
        )
        for row in file.rows:
            purpose = Purpose.GENERAL.value if row.purpose == ARBITRAGE else row.purpose
            key = (row.day, row.contract, holders[row.participant], purpose)
            wanted.setdefault(key, Figures(name)).lots.update(row.lots)
    _replace(wanted, tally)


def _check_days(actor: Actor, rows: list[PositionRow]) -> Iterator[Problem]:
    days = calendar()
    for (day, code), row in {(row.day, row.contract): row.row for row in reversed(rows)}.items():
        try:
            if day > actor.day:
                raise Refusal(Phrase("%(day)s has not come yet.", day=day), field="day")
            if not days.is_trading_day(day):
                raise Refusal(Phrase("%(day)s is not a trading day.", day=day), field="day")
            delivery = delivery_days(Contract.parse(code), days)
            if day > delivery.value[-1]:
                message = Phrase(
                    "%(contract)s has no positions on %(day)s: its delivery ended on %(last)s.",
                    contract=code,
                    day=day,
                    last=delivery.value[-1],
                )
                raise Refusal(message, field="day", citation=delivery.citation)
        except Refusal as refusal:
            yield from (Problem(each.message, each.field, each.citation, row) for each in refusal.problems)


def _check_holders(rows: list[PositionRow], holders: dict[str, int]) -> Iterator[Problem]:
    for code, row in {row.participant: row.row for row in reversed(rows)}.items():
        if code not in holders:
            message = Phrase("No owner, member, factory or bank has the code “%(code)s”.", code=shown(code))
            yield Problem(message, "participant", row=row)


def _repeats(
    name: str, rows: list[PositionRow], seen: dict[tuple[object, ...], tuple[str, int]]
) -> Iterator[Problem]:
    """A repeat may be a copy or a further position, so it is neither dropped nor added."""
    for row in rows:
        keys = [
            (row.day, row.contract, row.participant, row.purpose, side)
            for side, lots in row.lots.items()
            if lots
        ]
        if first := next((seen[key] for key in keys if key in seen), None):
            message = Phrase(
                "This position is also in row %(row)s of %(file)s. Give its total once.",
                file=first[0],
                row=first[1],
            )
            yield Problem(message, "participant", row=row.row)
        for key in keys:
            seen.setdefault(key, (name, row.row))


def _replace(wanted: dict[Key, Figures], tally: Tally) -> None:
    sources = {key[:2]: figures.source for key, figures in wanted.items()}
    known = Position.objects.filter(
        day__in={day for day, _code in sources}, contract__in={code for _day, code in sources}
    )
    corrected = []
    for position in known:
        key = (position.day, position.contract, position.participant_id, position.purpose)
        if key[:2] not in sources:
            continue
        listed = key in wanted
        if _take(position, wanted.pop(key) if listed else Figures(sources[key[:2]])):
            corrected.append(position)
        else:
            tally.unchanged += listed
    new = []
    for (day, code, holder, purpose), figures in wanted.items():
        new.append(
            Position(
                day=day, contract=code, product=code[:-4].upper(), participant_id=holder, purpose=purpose
            )
        )
        _take(new[-1], figures)
    for batch in in_batches(new):
        bulk_create_with_history(batch, Position)
    for batch in in_batches(corrected, 500):
        bulk_update_with_history(batch, Position, ["long_lots", "short_lots", "source"])
    tally.created += len(new)
    tally.updated += len(corrected)


def _take(position: Position, figures: Figures) -> bool:
    """Whether the lots changed."""
    before = position.long_lots, position.short_lots
    position.long_lots, position.short_lots = figures.lots[LONG], figures.lots[SHORT]
    position.source = figures.source
    return before != (position.long_lots, position.short_lots)
