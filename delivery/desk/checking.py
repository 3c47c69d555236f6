"""Every check of each contract's latest positions, over those that the actor may see."""

from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import groupby

from django.db.models import Max, Q

from delivery.desk.close_outs import close_out_findings
from delivery.desk.cover import Cover
from delivery.desk.findings import Finding, Level
from delivery.desk.limits import limit_findings, multiple_findings
from delivery.desk.rates import Rates
from delivery.handover.models import Settlement
from delivery.positions.models import Position
from exchange.calendar.current import calendar
from exchange.market.models import Price
from rulebook.contracts import Contract, delivery_days
from toolkit.actors import Actor
from toolkit.db.records import NOTHING


@dataclass(frozen=True)
class Report:
    checked: int
    findings: list[Finding]


def check_positions(actor: Actor, *, product: str = "", contract: str = "") -> Report:
    asked = Contract.parse(contract) if contract else None
    # Once a delivery is settled its warrants have moved, and its positions are gone.
    delivered = Settlement.objects.filter(kind=Settlement.Kind.DELIVERY).values("contract")
    known = Position.objects.filter(day__lte=actor.day).exclude(contract__in=delivered)
    for code in filter(None, (product, asked.product if asked else "")):
        known = known.filter(product=code)
    latest = NOTHING
    for code, day in known.values_list("contract").annotate(Max("day")):
        if delivery_days(Contract.parse(code), calendar()).value[-1] >= actor.day:
            latest |= Q(contract=code, day=day)
    seen = Position.visible_to(actor).filter(latest).exclude(long_lots=0, short_lots=0)
    positions = list(seen.select_related("participant__member").order_by("contract", "participant__code"))
    interest: dict[str, int | None] = dict(
        Price.objects.filter(latest).values_list("contract", "open_interest")
    )

    @cache
    def rates(day: date) -> Rates:
        return Rates(day)

    cover = Cover(positions)
    checked, findings = 0, []
    for code, group in groupby(positions, key=lambda position: position.contract):
        held, parsed = list(group), Contract.parse(code)
        day = held[0].day
        # Run for every month, since nearer ones take their warrants first.
        uncovered = list(cover.findings(parsed, day, held))
        if asked in (None, parsed):
            checked += len(held)
            findings += [
                *limit_findings(actor, parsed, day, held, interest.get(code), rates),
                *multiple_findings(parsed, day, held),
                *close_out_findings(parsed, day, held),
                *uncovered,
            ]
    return Report(checked, sorted(findings, key=lambda finding: list(Level).index(finding.level)))
