"""How long goods may take to come in, and how long a warrant lasts."""

from datetime import date

from rulebook.calendar import Calendar
from rulebook.errors import Refusal
from rulebook.periods import deadline
from rulebook.schema import Rulebook, for_origin
from rulebook.schema.periods import GoodsDeadline
from rulebook.text import Phrase
from rulebook.working import Working

START_LABELS = {
    "production": Phrase("Earliest production date"),
    "customs_import": Phrase("Import date on the customs declaration"),
    "customs_declaration": Phrase("Customs declaration date"),
    "port_arrival": Phrase("Port arrival date"),
    "issue": Phrase("Day the warrant takes effect"),
}


def intake_by(book: Rulebook, calendar: Calendar, *, origin: str, dated: date | None) -> Working[date | None]:
    rule = for_origin(book.warehouse.intake, origin)
    if rule is None:
        return Working(None, Phrase("The rulebook sets no last day for intake"), (), book.cite())
    return _goods_deadline(book, calendar, rule, dated, "dated")


def warehouse_valid_through(
    book: Rulebook, calendar: Calendar, *, origin: str, dated: date | None, issued: date | None
) -> Working[date | None]:
    rule = for_origin(book.warehouse.validity, origin)
    if rule is None:
        return Working(None, Phrase("The rulebook sets no expiry for a warehouse warrant"), (), book.cite())
    if rule.runs_from == "issue":
        return _goods_deadline(book, calendar, rule, issued, "issued")
    return _goods_deadline(book, calendar, rule, dated, "dated")


def runs_from_taking_effect(book: Rulebook, origin: str) -> bool:
    """Whether a warehouse warrant's validity is counted from the day its owner accepts it (R19)."""
    rule = for_origin(book.warehouse.validity, origin)
    return rule is not None and rule.runs_from == "issue"


def factory_valid_through(book: Rulebook, calendar: Calendar, *, issued: date) -> Working[date]:
    rule = book.require_factory().validity
    return deadline(book, calendar, rule, issued, label=Phrase("Issue day"), field="issued", is_validity=True)


def _goods_deadline(
    book: Rulebook, calendar: Calendar, rule: GoodsDeadline, start: date | None, field: str
) -> Working[date]:
    label = START_LABELS[rule.runs_from]
    if start is None:
        message = Phrase(
            "%(date)s is needed: the period for %(product)s runs from it.", date=label, product=book.code
        )
        raise Refusal(message, field=field, citation=book.cite(rule))
    return deadline(book, calendar, rule, start, label=label, field=field, is_validity=True)
