"""General positions against limits and lot multiples. Hedges have their own quotas, so stay out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import cache

from delivery.desk.findings import Check, Finding, Level
from delivery.desk.rates import Rates
from delivery.positions.models import Position, Purpose
from delivery.positions.words import LONG, SHORT
from exchange.calendar.current import calendar
from exchange.participants.access import Role, is_exchange
from exchange.participants.models import Participant
from rulebook import risk
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor

WARNING_AHEAD = timedelta(days=14)


def _general(positions: Sequence[Position]) -> Iterator[tuple[Participant, str, int]]:
    for position in positions:
        for side, lots in ((LONG, position.long_lots), (SHORT, position.short_lots)):
            if lots and position.purpose == Purpose.GENERAL:
                yield position.participant, side, lots


def limit_findings(
    actor: Actor,
    contract: Contract,
    day: date,
    positions: Sequence[Position],
    open_interest: int | None,
    rates: Callable[[date], Rates],
) -> Iterator[Finding]:
    totals: Counter[tuple[Participant, str, str]] = Counter()
    for holder, side, lots in _general(positions):
        totals[holder, "member" if holder.role == Role.MEMBER else "client", side] += lots
        if holder.member and (is_exchange(actor) or actor.party_id == holder.member_id):
            totals[holder.member, "broker", side] += lots
    book = rulebook_for(contract.product, day)
    stages = risk.limit_stages(book, calendar(), contract)
    coming = next((s.starts for s in stages if s.starts and day < s.starts <= day + WARNING_AHEAD), None)

    @cache
    def limit(on: date, kind: str, interest: int | None) -> risk.Limit | None:
        return rates(on).known_limit(contract, kind, interest)

    def verdicts(kind: str, lots: int) -> Iterator[tuple[Level, Phrase, risk.Limit | None]]:
        now = limit(day, kind, open_interest)
        if _exceeds(lots, now):
            together = Phrase("Its clients together are over the broker's limit.")
            yield Level.BREACH, together if kind == "broker" else Phrase("Over the limit."), now
            return
        # A limit is lowest under the threshold or just at it, so less than both is safe at any open interest.
        lowest = (limit(day, kind, interest) for interest in (0, book.risk.broker_limit.open_interest))
        if now is None and any(_exceeds(lots, each) for each in lowest):
            yield Level.UNKNOWN, Phrase("No open interest has been imported for %(day)s.", day=day), None
        if coming and _exceeds(lots, later := limit(coming, kind, open_interest)):
            starts = calendar().trading_day_on_or_after(coming)
            yield Level.WARNING, Phrase("Over the limit that applies from %(day)s.", day=starts), later

    unknown = Working(
        None, Phrase("The limit depends on open interest"), (), book.cite(book.risk.broker_limit)
    )
    for (holder, kind, side), lots in totals.items():
        for level, message, found in verdicts(kind, lots):
            if found and found.unconfirmed:
                message = Phrase("%(finding)s The figure is unconfirmed.", finding=message)
            basis = found or unknown
            detail = Working(message, basis.formula, basis.inputs, basis.citation)
            yield Finding(level, Check.LIMIT, contract.code, day, holder, side, lots, basis.value, detail)


def _exceeds(lots: int, limit: risk.Limit | None) -> bool:
    return limit is not None and limit.value is not None and lots > limit.value


def multiple_findings(contract: Contract, day: date, positions: Sequence[Position]) -> Iterator[Finding]:
    book = rulebook_for(contract.product, day)
    multiple, due = risk.lot_multiple(book), risk.lot_multiple_day(book, calendar(), contract)
    if multiple is None or due is None or day + WARNING_AHEAD < due.value:
        return
    level = Level.BREACH if day >= due.value else Level.WARNING
    message = Phrase(
        "Must be a multiple of %(lots)s from the close of %(day)s.", lots=multiple.value, day=due.value
    )
    detail = Working(message, due.formula, due.inputs, multiple.citation)
    for holder, side, lots in _general(positions):
        if lots % multiple.value:
            yield Finding(
                level, Check.MULTIPLE, contract.code, day, holder, side, lots, multiple.value, detail
            )
