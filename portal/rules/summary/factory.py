from collections.abc import Iterator

from portal.rules.summary.warehouse import temperature
from portal.rules.summary.words import TERMS, Line, bare, qualified, terms, until
from rulebook.schema import Rulebook
from rulebook.schema.factory import FactoryRules, Notice
from rulebook.text import Phrase, plain

OTHER_DAYS = {
    "over_capacity": Phrase("The factory may offer them when applications exceed its daily capacity"),
    "rail": Phrase("The factory may offer them for goods that go by rail"),
}


def pickups(book: Rulebook) -> Iterator[Line]:
    if not (rules := book.factory):
        return
    yield from _issuing(rules)
    yield Line(Phrase("Valid through"), until(rules.validity.period, TERMS["issue"]), rules.validity)
    yield Line(Phrase("Apply by"), _notice(rules.notice), rules.notice)
    yield Line(
        Phrase("The factory answers by"), until(rules.answer.period, Phrase("the application")), rules.answer
    )
    yield Line(
        Phrase("The pickup window ends"),
        Phrase("%(days)s days after %(start)s", days=rules.window.days, start=Phrase("the pickup day")),
        rules.window,
    )
    yield from _arranging(rules)
    yield from _charges(rules, book.unit)
    yield from _paying(rules)
    yield Line(Phrase("Weight that counts"), TERMS[rules.weighing.counts], rules.weighing)
    for age in rules.goods_age:
        yield Line(Phrase("Latest pickup day for the goods"), until(age.period, TERMS[age.runs_from]), age)
    if span := rules.production_span:
        yield Line(
            Phrase("Production dates in a warrant"),
            Phrase("Within %(days)s consecutive days", days=span.days),
            span,
        )
    if mix := rules.size_mix:
        for tier in mix.tiers:
            size = f"≤ {plain(tier.up_to)} {book.unit}" if tier.up_to else Phrase("larger pickups")
            text = Phrase("Number of sizes: at least %(count)s", count=tier.sizes)
            if tier.largest_share_percent:
                text = qualified(text, Phrase("none over %(percent)s%%", percent=tier.largest_share_percent))
            yield Line(qualified(Phrase("Size mix"), size), text, mix)
    if samples := rules.sealed_samples:
        yield Line(Phrase("Sealed samples are kept"), Phrase("%(days)s days", days=samples.days), samples)
    if rules.temperature:
        yield temperature(rules.temperature)


def _notice(rule: Notice) -> Phrase:
    if rule.kind == "working_days_before":
        return Phrase("%(days)s working days before the pickup day", days=rule.days)
    if rule.kind == "day_of_previous_month":
        text = Phrase("Day %(day)s of the month before the pickup", day=rule.day)
        return (
            qualified(text, Phrase("earlier if that is a holiday")) if rule.moves_back_off_holiday else text
        )
    return Phrase("As many days ahead as the pickup site publishes")


def _charges(rules: FactoryRules, unit: str) -> Iterator[Line]:
    text = Phrase("The owner pays CNY %(rate)s/%(unit)s for each day", rate=rules.late_fee.rate, unit=unit)
    yield Line(Phrase("The owner collects late"), text, rules.late_fee)
    text = Phrase("The owner pays CNY %(rate)s/%(unit)s", rate=rules.lapse.rate, unit=unit)
    if rules.lapse.cancels:
        text = qualified(text, Phrase("the warrants are cancelled"))
    yield Line(Phrase("The owner misses the window"), text, rules.lapse)
    text = Phrase("The factory pays CNY %(rate)s/%(unit)s", rate=rules.compensation.rate, unit=unit)
    yield Line(Phrase("The factory ships late"), text, rules.compensation)
    text = Phrase(
        "The owner may terminate, for %(percent)s%% of the goods' price", percent=rules.termination.percent
    )
    yield Line(Phrase("The factory misses the window"), text, rules.termination)


def _issuing(rules: FactoryRules) -> Iterator[Line]:
    text = Phrase("The product, the owner and the number of warrants")
    stated = qualified(text, terms(rules.issue.states)) if rules.issue.states else text
    yield Line(Phrase("An application to issue states"), stated, rules.issue)
    if letter := rules.guarantee_letter:
        text = Phrase("A factory needs a letter of guarantee")
        if letter.below_net_assets:
            assets = f"{letter.below_net_assets:,.0f}"
            text = qualified(text, Phrase("if its net assets are under CNY %(amount)s", amount=assets))
        if letter.exchange_may_waive:
            text = qualified(text, Phrase("unless the exchange waives it"))
        yield Line(Phrase("Guarantee"), text, letter)
    yield from bare(
        (
            rules.guarantee_adjustment,
            Phrase("Guarantee"),
            Phrase("A factory may ask to adjust it once warrants that it holds are cancelled"),
        ),
        (rules.registered_goods_only, Phrase("Brands"), Phrase("A factory delivers registered brands only")),
        (
            rules.cancelled_by_expiry,
            Phrase("At expiry"),
            Phrase("The goods turn to spot, and the two sides agree on their pickup"),
        ),
    )


def _arranging(rules: FactoryRules) -> Iterator[Line]:
    if ordered := rules.ordered_by:
        yield Line(Phrase("The owner chooses"), terms(ordered.attributes), ordered)
    moved, topic = rules.rescheduling, Phrase("Other days")
    for ground in moved.grounds:
        yield Line(topic, OTHER_DAYS[ground], moved)
    if days := moved.earliest_offer_within_days:
        yield Line(
            topic,
            Phrase("The first day offered is within %(days)s days of the one asked for", days=days),
            moved,
        )
    if moved.states_order:
        yield Line(
            topic, Phrase("Failing agreement, by the day asked for, then by the time of application"), moved
        )
    yield from bare(
        (
            rules.sites,
            Phrase("Pickup"),
            Phrase("Each site has its own premium, minimum quantity and days of notice"),
        ),
        (
            rules.daily_capacity_is_minimum,
            Phrase("Pickup"),
            Phrase("The daily capacity is the least that the factory ships in 24 hours"),
        ),
        (
            rules.ships_from_first_of_month,
            Phrase("Pickup"),
            Phrase("Shipping runs daily from the first of the month, unless otherwise agreed"),
        ),
        (
            rules.negotiated_pickup,
            Phrase("Pickup"),
            Phrase("The two sides may agree on their own plan, and the warrants are then cancelled"),
        ),
        (
            rules.gives_quality_certificate,
            Phrase("Pickup"),
            Phrase("The factory gives a quality certificate with the goods"),
        ),
    )


def _paying(rules: FactoryRules) -> Iterator[Line]:
    yield from bare(
        (
            rules.waterfall,
            Phrase("The factory does not pay"),
            Phrase("Its guarantee pays; then the exchange advances the rest, and recovers it"),
        ),
        (
            rules.owner_pays_directly,
            Phrase("The owner defaults"),
            Phrase("It pays the factory directly, which may pursue it for any rest"),
        ),
        (
            rules.agreement,
            Phrase("Agreement"),
            Phrase("The two sides may settle a default otherwise, and file that with the exchange"),
        ),
    )
