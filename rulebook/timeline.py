"""Every date that a contract's holders must mind."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from rulebook import efp, eligibility, invoices, objections, risk
from rulebook.calendar import Calendar
from rulebook.contracts import (
    Contract,
    delivery_days,
    last_trading_day,
    last_trading_day_of_month,
    trading_day_of_month,
)
from rulebook.schema import Rulebook
from rulebook.schema.risk import LimitStage
from rulebook.text import Phrase
from rulebook.working import Citation, Working


@dataclass(frozen=True)
class Entry:
    """One day (`starts` equals `ends`) or a span, which runs from listing if `starts` is None.

    The kinds are hedging, arbitrage, margin, position_limit, lot_multiple, efp, natural_persons,
    last_trading_day, close_out, tender, delivery, invoice and objection.
    """

    kind: str
    label: Phrase
    starts: date | None
    ends: date
    citation: Citation | None
    unconfirmed: bool = False

    @property
    def day(self) -> date:
        """The day that places it in the timeline."""
        return self.starts or self.ends

    @property
    def is_span(self) -> bool:
        return self.starts != self.ends


def contract_timeline(book: Rulebook, calendar: Calendar, contract: Contract) -> list[Entry]:
    """In order of starting, with what runs from listing first."""
    parts = (_quotas, _margins, _limits, _expiry, _after_delivery)
    entries = [entry for part in parts for entry in part(book, calendar, contract)]
    return sorted(entries, key=lambda entry: entry.starts or date.min)


def _on(kind: str, label: Phrase, day: Working[date]) -> Entry:
    return Entry(kind, label, day.value, day.value, day.citation)


def _quotas(book: Rulebook, calendar: Calendar, contract: Contract) -> Iterator[Entry]:
    rules = book.risk
    for kind, label, window in (
        ("hedging", Phrase("Apply for a general-month hedging quota"), rules.general_hedging),
        ("hedging", Phrase("Apply for a near-delivery hedging quota"), rules.near_hedging),
        ("arbitrage", Phrase("Apply for a near-delivery arbitrage quota"), rules.near_arbitrage),
    ):
        opens = window.opens_months_before
        starts = None if opens is None else trading_day_of_month(contract, calendar, opens)
        ends = last_trading_day_of_month(contract, calendar, window.closes_months_before)
        yield Entry(kind, label, starts, ends, book.cite(window), window.unconfirmed)
    day = trading_day_of_month(contract, calendar, rules.hedge_reuse.ends_months_before)
    yield Entry(
        "hedging", Phrase("Hedging quota can no longer be reused"), day, day, book.cite(rules.hedge_reuse)
    )


def _margins(book: Rulebook, calendar: Calendar, contract: Contract) -> Iterator[Entry]:
    steps = risk.margin_steps(book, calendar, contract)
    ends = last_trading_day(contract, calendar).value
    for step in reversed(steps):
        # A last trading day brought forward can let a higher step overtake this one.
        if step.starts is None or step.starts <= ends:
            label = Phrase("Margin of %(percent)s%%", percent=step.rate * 100)
            yield Entry("margin", label, step.starts, ends, step.citation)
            if step.starts:
                ends = calendar.add_trading_days(step.starts, -1)


def _limits(book: Rulebook, calendar: Calendar, contract: Contract) -> Iterator[Entry]:
    broker = book.risk.broker_limit
    last = last_trading_day(contract, calendar).value
    for stage in risk.limit_stages(book, calendar, contract):
        starts = stage.starts and calendar.trading_day_on_or_after(stage.starts)
        ends = min(calendar.trading_day_on_or_before(stage.ends), last)
        if starts is None or starts <= ends:
            label = _limit_label(stage.rule, broker.open_interest)
            yield Entry("position_limit", label, starts, ends, book.cite(stage.rule), stage.rule.unconfirmed)
    label = Phrase(
        "Position limit for brokers: %(percent)s%% of open interest from %(threshold)s lots",
        percent=broker.percent,
        threshold=f"{broker.open_interest:,}",
    )
    yield Entry("position_limit", label, None, last, book.cite(broker))
    multiple, day = risk.lot_multiple(book), risk.lot_multiple_day(book, calendar, contract)
    if multiple and day:
        label = Phrase(
            "General positions must be multiples of %(lots)s lots by the close", lots=multiple.value
        )
        yield _on("lot_multiple", label, day)


def _limit_label(rule: LimitStage, threshold: int) -> Phrase:
    lots = f"{rule.lots:,}"
    if rule.percent is not None:
        return Phrase(
            "Position limit: %(lots)s lots, or %(percent)s%% of open interest from %(threshold)s lots",
            lots=lots,
            percent=rule.percent,
            threshold=f"{threshold:,}",
        )
    if rule.member_lots is not None:
        return Phrase(
            "Position limit: %(lots)s lots for a client, %(member)s for a non-broker member",
            lots=lots,
            member=f"{rule.member_lots:,}",
        )
    return Phrase("Position limit: %(lots)s lots", lots=lots)


def _expiry(book: Rulebook, calendar: Calendar, contract: Contract) -> Iterator[Entry]:
    last = last_trading_day(contract, calendar)
    yield _on("efp", Phrase("Last day to apply for an EFP"), efp.last_day(book, calendar, contract))
    yield _on("last_trading_day", Phrase("Last trading day"), last)
    label = Phrase("Natural persons may not deliver, so must be out by the close at the latest")
    yield _on("natural_persons", label, eligibility.natural_persons_out_by(book, calendar, contract))
    yield from _close_outs(book, last.value)
    days = delivery_days(contract, calendar)
    yield Entry("delivery", Phrase("Delivery"), days.value[0], days.value[-1], days.citation)
    if rule := book.settlement.tender_by:
        label = Phrase("Sellers tender their warrants by %(hour)s:00", hour=rule.hour)
        yield Entry("tender", label, days.value[-1], days.value[-1], book.cite(rule))


def _close_outs(book: Rulebook, last: date) -> Iterator[Entry]:
    if citation := eligibility.invoice_bar(book):
        label = Phrase("Those who cannot handle the invoice must be out by the close, or be in default")
        yield Entry("close_out", label, last, last, citation)
    if (size := eligibility.lots_a_warrant(book)) > 1:
        label = Phrase("Lots left over from whole warrants of %(size)s are closed out in default", size=size)
        yield Entry("close_out", label, last, last, book.cite(book.warrant, readings=("R21",)))


def _after_delivery(book: Rulebook, calendar: Calendar, contract: Contract) -> Iterator[Entry]:
    last = last_trading_day(contract, calendar).value
    if terms := invoices.margin_terms(book, calendar, "delivery", last):
        label = Phrase(
            "Margin of at least %(percent)s%% is held if there is no invoice by %(time)s",
            percent=terms.rate * 100,
            time=f"{terms.hour}:00" if terms.hour else Phrase("the close"),
        )
        yield _on("invoice", label, terms.day)
    if due := invoices.due_day(book, calendar, "delivery", last):
        yield _on("invoice", Phrase("Seller's invoice due"), due)
    if any(rule.kind == "delivery" for rule in book.objections):
        day = objections.last_day(book, calendar, "delivery", contract.first_day)
        yield _on("objection", Phrase("Last day for a buyer's objection"), day)
