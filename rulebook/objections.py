"""The last day for an objection."""

from datetime import date

from rulebook.calendar import Calendar
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working

START_LABELS = {
    "delivery_month": Phrase("A day in the delivery month"),
    "exchange_of_warrants": Phrase("Day money and warrants were exchanged"),
    "report": Phrase("Date of the inspector's report"),
    "handover": Phrase("Day the handover ended"),
    "cancellation": Phrase("Day the warrant was cancelled"),
    "dispute": Phrase("Day the dispute arose"),
}


def last_day(book: Rulebook, calendar: Calendar, kind: str, start: date) -> Working[date]:
    rule = book.objection_rule(kind)
    return deadline(book, calendar, rule, start, label=START_LABELS[rule.starts], field="start")
