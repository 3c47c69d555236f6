"""The inspector enters its own report. A later one on the same lot replaces it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import charge_kind
from exchange.participants.models import Participant
from rulebook.errors import Problem, refuse_if_any
from rulebook.schema.base import for_origin
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit import clock
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, NoteField, NumberField, QuantityField
from toolkit.forms.uploads import UploadField
from toolkit.grids import Grid
from toolkit.wording import Text
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import (
    THE_INSPECTOR,
    choice_citation,
    concluded,
    for_the_inspector,
    inspections,
    tell_parties,
)
from warehouses.inspections.values import Rows, ValuesField, blank_rows, limits_grid, take_values

State = Inspection.State
INSPECTION_FEE = charge_kind("inspection_fee", _("Inspection fee"))
RESULTS = (("", "—"), (State.PASSED, _("Passed")), (State.FAILED, _("Failed")))
mixed_tank_failed = Signal()
"""Sent with `actor` and the locked `inspection`, which now awaits its A and B samples."""
FOR_A_FULL_REPORT = Who(
    THE_INSPECTOR.label,
    lambda actor, inspection: (
        THE_INSPECTOR.includes(actor, inspection) and inspection.purpose != Purpose.PRECHECK
    ),
)


class PaperForm(ActionForm):
    """What every report has."""

    report_number = forms.CharField(label=_("Report number"), max_length=60)
    reported_on = DayField(label=_("Report dated"), initial=clock.today)
    file = UploadField(label=_("Report"))
    findings = NoteField(label=_("Findings"), required=False)
    fee = MoneyField(
        label=_("Fee (CNY)"),
        required=False,
        help_text=_("Charged to the owner, or to the exchange if it ordered the inspection."),
    )


class ReportForm(PaperForm):
    field_order = ["report_number", "reported_on", "result", "weight", "temperature", "values"]

    result = forms.ChoiceField(label=_("Result"), choices=RESULTS)
    weight = QuantityField(label=_("Certified weight"), required=False)
    temperature = NumberField(
        label=_("Temperature (°C)"), required=False, min_value=-50, max_value=400, decimal_places=1
    )
    values = ValuesField()

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        yield _("Quality limits in force"), limits_grid(self.subject, self.actor.day)

    def prepare_page(self) -> None:
        self.fields["values"].initial = blank_rows(self.subject, self.actor.day)

    def prepare(self) -> None:
        if self.subject is None:
            return
        if not self.subject.book.liquid:
            del self.fields["temperature"]
        elif is_mixed_tank(self.subject):
            self.fields["result"].help_text = _("Of the mixed tank (C sample).")


@inspections.action(
    _("Enter the report"),
    name="report",
    done=_("Report entered"),
    by=FOR_A_FULL_REPORT,
    states=(State.REQUESTED,),
    form=ReportForm,
    remedy=put_right_by("correct-report", "correct-fee"),
)
def enter_report(
    actor: Actor,
    inspection: Inspection,
    *,
    result: str,
    weight: Decimal | None = None,
    temperature: Decimal | None = None,
    values: Rows = (),
    **paper: Any,
) -> None:
    inspection.weight, inspection.temperature = weight, temperature
    passed = result == State.PASSED
    goes_on = not passed and is_mixed_tank(inspection)
    problems = list(missing_figures(inspection)) if passed or goes_on else []
    problems += take_values(inspection, values, paper["reported_on"], passed=passed)
    file_report(actor, inspection, problems, **paper)
    if goes_on:
        inspection.state = State.SAMPLING
        tell_parties(inspection, _("The mixed tank failed. The A and B samples are now tested."))
        mixed_tank_failed.send(Inspection, actor=actor, inspection=inspection)
    else:
        conclude(actor, inspection, passed=passed)


def is_mixed_tank(inspection: Inspection) -> bool:
    liquid = inspection.book.liquid
    return bool(inspection.purpose == Purpose.INTAKE and liquid and liquid.mixed_tank_samples)


def missing_figures(inspection: Inspection) -> Iterator[Problem]:
    if inspection.purpose == Purpose.IN_STORE:
        return
    book, weight = inspection.book, inspection.weight
    rule = for_origin(book.warehouse.inspection, inspection.origin)
    if rule and "weight" in rule.covers and weight is None:
        yield Problem(Phrase("The report must certify the weight."), "weight", book.cite(rule))
    if rule and rule.lot_maximum and weight and weight > rule.lot_maximum:
        message = Phrase("A lot holds at most %(most)s %(unit)s.", most=rule.lot_maximum, unit=book.unit)
        yield Problem(message, "weight", book.cite(rule))
    direction = "in" if inspection.purpose == Purpose.INTAKE else "out"
    if book.liquid and direction in book.liquid.temperature.directions and inspection.temperature is None:
        message = Phrase("The report must state the temperature.")
        yield Problem(message, "temperature", book.cite(book.liquid.temperature))


def file_report(
    actor: Actor,
    inspection: Inspection,
    problems: list[Problem],
    *,
    report_number: str,
    reported_on: date,
    file: Any,
    findings: str = "",
    fee: Decimal | None = None,
) -> None:
    """Keep the paper and charge the fee, or refuse with these problems and the paper's own."""
    refuse_if_any([*problems, *date_problems(reported_on, inspection.earliest_on, actor.day)])
    inspection.report_number, inspection.reported_on = report_number, reported_on
    inspection.findings = findings
    attach(actor, inspection, _("Inspection report"), file)
    if fee:
        charge_fee(actor, inspection, inspection.inspector, fee)


def charge_fee(actor: Actor, inspection: Inspection, inspector: Participant, fee: Decimal) -> None:
    citation = None if inspection.purpose == Purpose.IN_STORE else choice_citation(inspection.book)
    working = Working(fee, Phrase("The fee that the inspector stated"), (), citation)
    set_charges(actor, [Owed(inspection, INSPECTION_FEE, inspection.owner, inspector, working)])


def date_problems(reported_on: date, earliest: date | None, today: date) -> Iterator[Problem]:
    if reported_on > today:
        yield Problem(Phrase("A report cannot be dated after today."), "reported_on")
    elif earliest and reported_on < earliest:
        yield Problem(Phrase("This report cannot be dated before %(day)s.", day=earliest), "reported_on")


def store_findings(inspection: Inspection) -> None:
    """Ahead of the action's own save, which keeps the version."""
    findings = ("state", "report_number", "reported_on", "weight", "temperature")
    Inspection.objects.filter(pk=inspection.pk).update(
        **{name: getattr(inspection, name) for name in findings}
    )


def conclude(actor: Actor, inspection: Inspection, *, passed: bool) -> None:
    inspection.state = State.PASSED if passed else State.FAILED
    # Those who follow the result read it from the database.
    store_findings(inspection)
    tell_parties(
        inspection, _("The goods passed inspection.") if passed else _("The goods failed inspection.")
    )
    concluded.send(Inspection, actor=actor, inspection=inspection)


@inspections.waits
def _awaiting_the_report(inspection: Inspection) -> Iterator[Wait]:
    if inspection.state == State.REQUESTED and inspection.purpose != Purpose.PRECHECK:
        yield for_the_inspector(inspection, _("Inspect the goods and enter the report"), enter_report)
