"""Positions that would be closed out undelivered (R21), and the warnings that come first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from django.db.models import Max, Q

from delivery.desk.findings import Check, Finding, Level, level_as_expiry_nears
from delivery.desk.limits import WARNING_AHEAD
from delivery.handover.checks import party_problems
from delivery.positions.models import Position
from delivery.positions.words import LONG, SHORT
from exchange.calendar.current import calendar
from exchange.notices.services import notice, send
from exchange.participants.models import Participant
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract, last_trading_day
from rulebook.eligibility import lots_a_warrant, natural_persons_out_by, odd_lots_problem
from rulebook.errors import Problem
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.records import NOTHING

STALE_AFTER = 60 * DAY
"""Nobody is warned on the strength of older positions."""


def _out_by(holder: Participant, contract: Contract) -> date:
    last = last_trading_day(contract, calendar()).value
    if not holder.natural_person:
        return last
    return natural_persons_out_by(rulebook_for(contract.product, last), calendar(), contract).value


def close_out_findings(contract: Contract, day: date, positions: Sequence[Position]) -> Iterator[Finding]:
    """Hedges count too: they are delivered like any other lots."""
    last = last_trading_day(contract, calendar()).value
    book = rulebook_for(contract.product, last)
    lots: Counter[tuple[Participant, str]] = Counter()
    for one in positions:
        lots.update({(one.participant, LONG): one.long_lots, (one.participant, SHORT): one.short_lots})

    def finding(check: Check, holder: Participant, side: str, held: int, why: Problem) -> Finding:
        out_by = _out_by(holder, contract)
        level = Level.BREACH if day >= out_by else level_as_expiry_nears(day, last)
        formula = Phrase("Close them by the close of %(day)s", day=out_by)
        allowed = lots_a_warrant(book) if check == Check.ODD_LOTS else None
        detail = Working(why.message, formula, (), why.citation)
        return Finding(level, check, contract.code, day, holder, side, held, allowed, detail)

    for (holder, side), held in (+lots).items():
        bars = list(party_problems(holder, contract.product, last))
        yield from (finding(Check.ELIGIBILITY, holder, side, held, why) for why in bars)
        net = held - lots[holder, SHORT if side == LONG else LONG]
        if net > 0 and not bars and (why := odd_lots_problem(book, holder.code, net)):
            yield finding(Check.ODD_LOTS, holder, side, net, why)


@nightly
def warn_of_close_outs(night: Actor) -> None:
    """Once for each holder, contract and check, when its last day to trade out is near."""
    recent = Position.objects.filter(day__range=(night.day - STALE_AFTER, night.day))
    expiring = NOTHING
    for code, day in recent.values_list("contract").annotate(Max("day")):
        last = last_trading_day(Contract.parse(code), calendar()).value
        if night.day < last <= night.day + STALE_AFTER:
            expiring |= Q(contract=code, day=day)
    held = recent.filter(expiring).select_related("participant").order_by("contract", "pk")
    for code, group in groupby(held, key=lambda position: position.contract):
        contract, positions = Contract.parse(code), list(group)
        send(
            notice(
                one.holder.pk, None, _warning(one, out_by, night.day), once=f"close out {code} {one.check}"
            )
            for one in close_out_findings(contract, positions[0].day, positions)
            if (out_by := _out_by(one.holder, contract)) <= night.day + WARNING_AHEAD
        )


def _warning(finding: Finding, out_by: date, tonight: date) -> Phrase:
    if out_by <= tonight:
        return Phrase(
            "%(contract)s: %(why)s Those lots are in breach since the close of %(day)s. Close them now. "
            "Any left at expiry are closed out, and charged as a default (our reading R21).",
            contract=finding.contract,
            why=finding.detail.value,
            day=out_by,
        )
    return Phrase(
        "%(contract)s: %(why)s Those lots must be gone by the close of %(day)s. "
        "Any left at expiry are closed out, and charged as a default (our reading R21).",
        contract=finding.contract,
        why=finding.detail.value,
        day=out_by,
    )
