"""Short positions against the warrants that their holders could deliver today."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.db.models import Q

from delivery.desk.findings import Check, Finding, level_as_expiry_nears
from delivery.handover.checks import is_valid_through
from delivery.positions.models import Position
from delivery.positions.words import SHORT
from delivery.stranded.terms import not_suspended
from exchange.calendar.current import calendar
from exchange.participants.models import Participant
from receipts.reinspection.certificates import is_stale
from receipts.storage.unpaid import storage_unpaid
from receipts.warrants.models import Claim, State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract, delivery_days, last_trading_day
from rulebook.text import Phrase
from rulebook.working import Working


class Cover:
    """Check contracts nearest first: a warrant that one month needs cannot also cover the next."""

    def __init__(self, positions: Sequence[Position]) -> None:
        shorts = [position for position in positions if position.short_lots]
        held = Warrant.objects.filter(
            Q(claim="") | Q(claim=Claim.DELIVERY),
            state=State.LIVE,
            holder__in={position.participant_id for position in shorts},
            product__in={position.product for position in shorts},
        )
        self.unused: dict[tuple[int, str], list[Warrant]] = defaultdict(list)
        for warrant in sorted(
            not_suspended(held), key=lambda w: (not w.claim, w.valid_through or date.max, w.pk)
        ):
            self.unused[warrant.holder_id, warrant.product].append(warrant)

    def findings(self, contract: Contract, day: date, positions: Sequence[Position]) -> Iterator[Finding]:
        through = delivery_days(contract, calendar()).value[-1]
        last = last_trading_day(contract, calendar()).value
        level = level_as_expiry_nears(day, last)
        book = rulebook_for(contract.product, last)
        lot = book.contract.lot.quantity
        shorts: Counter[Participant] = Counter()
        for position in positions:
            if position.short_lots:
                shorts[position.participant] += position.short_lots
        candidates = [warrant for holder in shorts for warrant in self.unused[holder.pk, contract.product]]
        unpaid = set(storage_unpaid(candidates, through)) if candidates else set()

        for holder, held in shorts.items():
            used = _take(self.unused[holder.pk, contract.product], held * lot, through, unpaid)
            ready = sum((warrant.quantity for warrant in used if warrant not in unpaid), Decimal(0))
            once_paid = sum((warrant.quantity for warrant in used), Decimal(0))
            covered = int(ready // lot)
            if covered >= held:
                continue
            message = Phrase("%(lots)s lots have no deliverable warrant.", lots=held - covered)
            if more := min(held, int(once_paid // lot)) - covered:
                message = Phrase(
                    "%(shortfall)s Paying storage through %(day)s would cover %(more)s of them.",
                    shortfall=message,
                    day=through,
                    more=more,
                )
            detail = Working(
                message,
                Phrase(
                    "Warrants held today that are free or tendered, valid and certified through the last "
                    "delivery day, have storage paid, and are not needed for a nearer month"
                ),
                (
                    (Phrase("Last delivery day"), through),
                    (Phrase("Needed (%(unit)s)", unit=book.unit), held * lot),
                    (Phrase("Deliverable (%(unit)s)", unit=book.unit), ready),
                ),
                book.cite(book.contract.lot, readings=("R19",)),
            )
            yield Finding(level, Check.COVER, contract.code, day, holder, SHORT, held, covered, detail)


def _take(unused: list[Warrant], needed: Decimal, through: date, unpaid: set[Warrant]) -> list[Warrant]:
    """Remove and return enough that last through the day, those with storage paid first."""
    taken, left = [], []
    for warrant in sorted(unused, key=unpaid.__contains__):
        if needed > 0 and is_valid_through(warrant, through) and not is_stale(warrant, through):
            taken.append(warrant)
            needed -= warrant.quantity
        else:
            left.append(warrant)
    unused[:] = left
    return taken
