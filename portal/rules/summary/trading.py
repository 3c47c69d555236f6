from collections.abc import Iterator

from portal.rules.summary.words import Line, listed, terms
from rulebook.schema import Rulebook
from rulebook.text import Phrase, plain


def contract(book: Rulebook) -> Iterator[Line]:
    rules = book.contract
    yield Line(Phrase("One lot"), f"{plain(rules.lot.quantity)} {book.unit}", rules.lot)
    yield Line(
        Phrase("Price step"),
        Phrase("CNY %(rate)s/%(unit)s", rate=rules.tick.price, unit=book.unit),
        rules.tick,
    )
    yield Line(Phrase("Contract months"), listed(rules.months.listed), rules.months)
    last = rules.last_trading_day
    if last.kind == "day_of_contract_month":
        text = Phrase("Day %(day)s of the contract month, or the next trading day", day=last.day)
    else:
        text = Phrase("The last trading day of the month before the contract month")
    yield Line(Phrase("Last trading day"), text, last)
    text = Phrase("The %(days)s trading days after the last trading day", days=rules.delivery_days.days)
    yield Line(Phrase("Delivery days"), text, rules.delivery_days)
    basis = rules.price_basis
    if basis.kind == "mean_of_traded_days":
        text = Phrase("The mean settlement price of the last %(days)s days with trades", days=basis.days)
    else:
        text = Phrase("The settlement price of the last trading day")
    yield Line(Phrase("Delivery price"), text, basis)
    yield Line(Phrase("Delivered through"), terms(rules.delivery.methods), rules.delivery)
    yield Line(Phrase("Tax status"), terms(rules.delivery.tax_statuses), rules.delivery)
    if rule := rules.bars_natural_persons:
        yield Line(Phrase("Who may deliver"), Phrase("No natural person"), rule)
    if rule := rules.needs_invoice_capacity:
        yield Line(Phrase("Who may deliver"), Phrase("Only those who can give or take the invoice"), rule)


def _month(before: int | None) -> Phrase:
    if before is None:
        return Phrase("listing")
    if before == 0:
        return Phrase("the delivery month")
    return Phrase("month %(number)s before delivery", number=before)


def risk(book: Rulebook) -> Iterator[Line]:
    rules, margin = book.risk, Phrase("Margin rate")
    yield Line(
        margin,
        Phrase("%(percent)s%% from listing", percent=rules.listing_margin.percent),
        rules.listing_margin,
    )
    for step in rules.margin_steps:
        if step.kind == "trading_day_of_month":
            text = Phrase(
                "%(percent)s%% from trading day %(day)s of %(month)s",
                percent=step.percent,
                day=step.trading_day,
                month=_month(step.months_before),
            )
        else:
            text = Phrase(
                "%(percent)s%% from %(days)s trading days before the last",
                percent=step.percent,
                days=step.trading_days,
            )
        yield Line(margin, text, step)
    text = Phrase(
        "%(percent)s%% either side of the previous settlement price", percent=rules.price_band.percent
    )
    yield Line(Phrase("Price band"), text, rules.price_band)
    yield from _limits(book)
    text = Phrase(
        "For losses of %(first)s%% or more; gains are matched in tiers at %(first)s%% and %(second)s%%",
        first=rules.reduction.percent,
        second=rules.reduction.second_tier_percent,
    )
    yield Line(Phrase("Forced reduction"), text, rules.reduction)
    for topic, window in (
        (Phrase("General hedging quota"), rules.general_hedging),
        (Phrase("Near-delivery hedging quota"), rules.near_hedging),
        (Phrase("Near-delivery arbitrage quota"), rules.near_arbitrage),
    ):
        text = Phrase(
            "Apply from %(first)s to the end of %(last)s",
            first=_month(window.opens_months_before),
            last=_month(window.closes_months_before),
        )
        yield Line(topic, text, window)
    since = _month(rules.hedge_reuse.ends_months_before)
    text = Phrase("Cannot be reused from the first trading day of %(month)s", month=since)
    yield Line(Phrase("Hedging quota"), text, rules.hedge_reuse)


def _limits(book: Rulebook) -> Iterator[Line]:
    topic, broker = Phrase("Position limit"), book.risk.broker_limit
    for stage in book.risk.limit_stages:
        text = Phrase(
            "From %(month)s: %(lots)s lots for a client, %(member)s for a member trading for itself",
            month=_month(stage.months_before),
            lots=stage.lots,
            member=stage.member_lots or stage.lots,
        )
        if stage.percent:
            text = Phrase(
                "%(limit)s; %(percent)s%% of open interest once that reaches %(lots)s lots",
                limit=text,
                percent=stage.percent,
                lots=broker.open_interest,
            )
        yield Line(topic, text, stage)
    text = Phrase(
        "For a member with clients, %(percent)s%% of open interest once that reaches %(lots)s lots",
        percent=broker.percent,
        lots=broker.open_interest,
    )
    yield Line(topic, text, broker)
    if multiple := book.risk.lot_multiple:
        yield Line(
            Phrase("Positions near delivery"),
            Phrase("In multiples of %(lots)s lots", lots=multiple.lots),
            multiple,
        )
