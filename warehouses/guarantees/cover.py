"""Whether a factory has the capacity and the cover for what it has promised."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from exchange.ledger.models import ZERO
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.locking import lock_one
from warehouses.facilities.models import Capacity, Facility
from warehouses.facilities.services import require_approved
from warehouses.guarantees.liabilities import liabilities
from warehouses.guarantees.models import CoverRate, Guarantee, NetAssets


def cny(amount: Decimal) -> str:
    return f"{amount:,.2f}"


class Cover:
    """One factory's position on a day."""

    def __init__(self, facility: Facility, day: date) -> None:
        self.facility, self.day = facility, day
        self.goods = liabilities().goods(facility, day)
        self.unpaid = liabilities().money(facility)
        self.guarantees = list(Guarantee.in_force(facility, day))
        rates = CoverRate.objects.filter(facility=facility, effective_from__lte=day)
        self.rates = {rate.product: rate for rate in rates.order_by("effective_from")}

    @property
    def held(self) -> Decimal:
        return sum((guarantee.undrawn for guarantee in self.guarantees), ZERO)

    @property
    def needed(self) -> Working[Decimal]:
        parts = [(Phrase("Unpaid compensation (CNY)"), self.unpaid)]
        for product, tonnes in sorted(self.goods.items()):
            if tonnes and (terms := self.rates.get(product)):
                label = Phrase(
                    "%(product)s: %(tonnes)s t × %(rate)s CNY",
                    product=product,
                    tonnes=tonnes,
                    rate=terms.rate,
                )
                parts.append((label, (tonnes * terms.rate).quantize(ZERO, "ROUND_UP")))
        formula = Phrase("Tonnes promised × cover a tonne, for each product, + unpaid compensation")
        return Working(sum((amount for _label, amount in parts), ZERO), formula, tuple(parts))

    def shortfall(self) -> Phrase | None:
        if self.needed.value <= self.held:
            return None
        return Phrase(
            "%(factory)s needs %(needed)s CNY of cover, and its guarantees give %(held)s CNY.",
            factory=self.facility,
            needed=cny(self.needed.value),
            held=cny(self.held),
        )

    def letter_problems(self, product: str) -> Iterator[Problem]:
        book = rulebook_for(product, self.day)
        rule, terms = book.require_factory().guarantee_letter, self.rates.get(product)
        if not rule or (terms and terms.letter_waived):
            return
        if any(one.kind == Guarantee.Kind.LETTER and one.amount for one in self.guarantees):
            return
        if rule.below_net_assets is None:
            message = Phrase("A guarantee letter is needed, unless the exchange waives it.")
        else:
            latest = NetAssets.objects.filter(facility=self.facility).order_by("as_of").last()
            if latest and latest.amount >= rule.below_net_assets:
                return
            message = Phrase(
                "A guarantee letter is needed, unless net assets of %(limit)s CNY or more are on record.",
                limit=cny(rule.below_net_assets),
            )
        yield Problem(message, "facility", book.cite(rule))


def free_to_issue(capacity: Capacity, day: date) -> Working[Decimal]:
    promised = liabilities().goods(capacity.facility, day).get(capacity.product, Decimal(0))
    book = rulebook_for(capacity.product, day)
    return Working(
        capacity.approved - promised,
        Phrase("Approved capacity − open issues and goods still owed"),
        (
            (Phrase("Approved capacity (%(unit)s)", unit=book.unit), capacity.approved),
            (Phrase("Open issues and goods still owed (%(unit)s)", unit=book.unit), promised),
        ),
        book.cite(book.require_factory().issue),
    )


def require_room_and_cover(
    facility: Facility, product: str, quantity: Decimal, day: date, *, counted: bool
) -> None:
    """Locks the factory, so that two issues cannot both take the same room or cover."""
    lock_one(facility)
    approved = require_approved(facility, product, day).approved
    book, cover = rulebook_for(product, day), Cover(facility, day)
    citation = book.cite(book.require_factory().issue)
    if not counted:
        cover.goods[product] = cover.goods.get(product, Decimal(0)) + quantity
    problems = list(cover.letter_problems(product))
    if cover.goods[product] > approved:
        message = Phrase(
            "%(factory)s has %(free)s t free of its approved %(approved)s t, and %(needed)s t is needed.",
            factory=facility,
            free=max(approved - cover.goods[product] + quantity, Decimal(0)),
            approved=approved,
            needed=quantity,
        )
        problems.append(Problem(message, "count", citation))
    if product not in cover.rates:
        message = Phrase(
            "The exchange has neither set nor waived the cover for %(product)s.", product=product
        )
        problems.append(Problem(message, "product", citation))
    elif not cover.rates[product].waived and (shortfall := cover.shortfall()):
        problems.append(Problem(shortfall, "count", citation))
    refuse_if_any(problems)


def flag_overreach(facility: Facility, product: str, day: date, cause: Phrase) -> None:
    """For promises that come back without an issue, and so cannot be refused for want of room or cover."""
    lock_one(facility)
    capacity, cover = facility.capacity_on(product, day), Cover(facility, day)
    approved, promised = capacity.approved if capacity else Decimal(0), cover.goods.get(product, Decimal(0))
    gaps = [problem.message for problem in cover.letter_problems(product)]
    if promised > approved:
        gap = Phrase(
            "%(factory)s has promised %(promised)s t of %(product)s, and is approved for %(approved)s t.",
            factory=facility,
            promised=promised,
            product=product,
            approved=approved,
        )
        gaps.append(gap)
    terms = cover.rates.get(product)
    if not (terms and terms.waived) and (shortfall := cover.shortfall()):
        gaps.append(shortfall)
    for gap in gaps:
        text = Phrase(
            "%(cause)s %(gap)s Until that is put right, it can issue no more %(product)s.",
            cause=cause,
            gap=gap,
            product=product,
        )
        notify([the_exchange().pk, facility.operator_id], facility, text)


@nightly
def flag_short_cover(actor: Actor) -> None:
    """Says so again whenever the figures change, and each month while they do not."""
    tomorrow = actor.day + DAY
    for facility in Facility.objects.filter(pk__in=CoverRate.objects.filter(waived=False).values("facility")):
        cover = Cover(facility, tomorrow)
        if shortfall := cover.shortfall():
            once = f"short {tomorrow:%Y-%m} {cover.needed.value - cover.held}"
            notify([the_exchange().pk, facility.operator_id], facility, shortfall, once=once)
