from rulebook.calc.calculator import Answer, Calculator, answer, any_provisional
from rulebook.calc.inputs import Day, Inputs, Text, WholeNumber
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.notice import answer_by, apply_by
from rulebook.text import Phrase


class NoticeInputs(Inputs):
    product: Text
    pickup_day: Day
    site_notice_days: WholeNumber | None = None
    applied: Day | None = None


def notice(inputs: NoticeInputs, calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.applied or inputs.pickup_day)
    days = {"apply_by": apply_by(book, calendar, inputs.pickup_day, inputs.site_notice_days)}
    if inputs.applied:
        days["answer_by"] = answer_by(book, calendar, inputs.applied)
    # Counting back from an unconfirmed year is provisional even when it ends in a confirmed one.
    provisional = any_provisional(calendar, (inputs.pickup_day, *(day.value for day in days.values())))
    return answer(**days, provisional=provisional)


CALCULATOR = Calculator(Phrase("Last day to apply for a factory pickup"), NoticeInputs, notice)
