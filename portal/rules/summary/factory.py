from collections.abc import Iterator

from portal.rules.summary.warehouse import temperature
from portal.rules.summary.words import TERMS, Line, qualified, until
from rulebook.schema import Rulebook
from rulebook.schema.factory import FactoryRules, Notice
from rulebook.text import Phrase, plain


def pickups(book: Rulebook) -> Iterator[Line]:
    if not (rules := book.factory):
        return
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
    yield from _charges(rules, book.unit)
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
