"""The pieces that the sentences are made of."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rulebook.schema import periods
from rulebook.schema.base import ORIGINS, OriginRule, Rule
from rulebook.schema.weights import Band
from rulebook.text import Phrase, plain

TERMS = {
    "air_dry": Phrase("air-dry weight"),
    "bag": Phrase("bag"),
    "bale": Phrase("bale"),
    "bar": Phrase("bar"),
    "batch": Phrase("batch"),
    "bill_of_lading": Phrase("bill of lading"),
    "bonded": Phrase("bonded"),
    "brand": Phrase("brand"),
    "bundle": Phrase("bundle"),
    "buyer": Phrase("the buyer"),
    "cancellation": Phrase("the warrant's cancellation"),
    "certified": Phrase("certified"),
    "core_diameter": Phrase("core diameter"),
    "count": Phrase("the count of pieces"),
    "customs_declaration": Phrase("the customs declaration"),
    "customs_import": Phrase("the import date"),
    "delivery_month": Phrase("the delivery month"),
    "diameter": Phrase("diameter"),
    "dispute": Phrase("the dispute"),
    "domestic": Phrase("domestic"),
    "edge": Phrase("edge"),
    "efp": Phrase("EFP"),
    "exchange": Phrase("the exchange"),
    "exchange_of_warrants": Phrase("the exchange of money and warrants"),
    "facility": Phrase("the facility"),
    "factory": Phrase("the factory"),
    "factory_scale": Phrase("the factory's scale"),
    "fine": Phrase("fine weight"),
    "grade": Phrase("grade"),
    "grammage": Phrase("grammage"),
    "handover": Phrase("the handover"),
    "imported": Phrase("imported"),
    "in": Phrase("inbound"),
    "ingot": Phrase("ingot"),
    "inspector": Phrase("the inspector's weight"),
    "issue": Phrase("the warrant's issue"),
    "label": Phrase("the labelled weight"),
    "length": Phrase("length"),
    "measured": Phrase("the measured weight"),
    "net": Phrase("net weight"),
    "out": Phrase("outbound"),
    "packaging": Phrase("packaging"),
    "paid": Phrase("tax-paid"),
    "pieces_per_bundle": Phrase("pieces a bundle"),
    "port_arrival": Phrase("arrival in port"),
    "producer": Phrase("producer"),
    "production": Phrase("the production date"),
    "quality": Phrase("quality"),
    "quality_class": Phrase("quality class"),
    "quantity": Phrase("quantity"),
    "recognised": Phrase("recognised"),
    "registered": Phrase("registered"),
    "report": Phrase("the inspection report"),
    "roll_diameter": Phrase("roll diameter"),
    "shape": Phrase("shape"),
    "shore_tank": Phrase("the shore tank's measure"),
    "site": Phrase("pickup site"),
    "size": Phrase("size"),
    "surface": Phrase("surface"),
    "theoretical": Phrase("the theoretical weight"),
    "thickness": Phrase("thickness"),
    "warehouse": Phrase("the warehouse"),
    "weight": Phrase("weight"),
    "width": Phrase("width"),
}


@dataclass(frozen=True)
class Line:
    subject: object
    text: Phrase | str
    rule: Rule

    @property
    def topic(self) -> object:
        if isinstance(self.rule, OriginRule) and set(self.rule.origins) != set(ORIGINS):
            return qualified(self.subject, terms(self.rule.origins))
        return self.subject


def bare(*rules: tuple[Rule | None, Phrase, Phrase]) -> Iterator[Line]:
    """Rules with no figures, each with its topic and its sentence."""
    return (Line(topic, text, rule) for rule, topic, text in rules if rule)


def qualified(topic: object, detail: object) -> Phrase:
    return Phrase("%(topic)s (%(detail)s)", topic=topic, detail=detail)


def listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))


def terms(keys: Iterable[str]) -> str:
    return listed(TERMS[key] for key in keys)


def band(allowed: Band, unit: str) -> str:
    if allowed.nominal:
        tolerance = f" ± {plain(allowed.tolerance)}" if allowed.tolerance else ""
        return f"{plain(allowed.nominal)}{tolerance} {unit}"
    if allowed.highest is None:
        return f"≥ {plain(allowed.lowest)} {unit}"
    start = f"{plain(allowed.minimum)} ~" if allowed.minimum else "≤"
    return f"{start} {plain(allowed.highest)} {unit}"


def until(period: periods.Period, start: object) -> Phrase:
    """The last day of a period, named from the event that starts it."""
    match period:
        case periods.Days():
            return Phrase("%(days)s days after %(start)s", days=period.days, start=start)
        case periods.WorkingDays():
            return Phrase("%(days)s working days after %(start)s", days=period.days, start=start)
        case periods.TradingDays():
            return Phrase("%(days)s trading days after %(start)s", days=period.days, start=start)
        case periods.Months():
            return Phrase("%(months)s months after %(start)s", months=period.months, start=start)
        case periods.DayOfNextMonth():
            return Phrase(
                "day %(day)s of the month after %(start)s, or the next working day",
                day=period.day,
                start=start,
            )
        case periods.DayOfNextYear():
            return Phrase(
                "day %(day)s of month %(month)s in the year after %(start)s",
                day=period.day,
                month=period.month,
                start=start,
            )
        case periods.LastContractMonthOfNextYear():
            return Phrase("the end of the last contract month in the year after %(start)s", start=start)
        case periods.EndOfNextHalfYear():
            return Phrase("the end of the half-year after that of %(start)s", start=start)
        case periods.YearlyCutoff():
            return Phrase(
                "the last working day of month %(end)s; "
                "a year later if %(start)s is after day %(day)s of month %(month)s",
                end=period.end_month,
                start=start,
                day=period.cutoff_day,
                month=period.cutoff_month,
            )
