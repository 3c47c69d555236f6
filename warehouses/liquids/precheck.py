"""The pre-check of a cargo before it is unloaded."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_OWNER
from exchange.participants.models import Participant
from rulebook.catalog import product_codes, versions
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actions.waits import RUNS_OUT
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.reports import RESULTS, PaperForm, conclude, file_report
from warehouses.inspections.services import (
    THE_INSPECTOR,
    InspectorForm,
    for_the_inspector,
    inspections,
    request_inspection,
)
from warehouses.inspections.values import ValuesField, take_values
from warehouses.transport import VehicleField, plate

State = Inspection.State


def _indicators(book: Any) -> Sequence[Any]:
    return book.liquid.precheck.indicators if book.liquid and book.liquid.precheck else ()


AN_OWNER_WHO_NEEDS_ONE = Who(
    Phrase("the owner of goods that need a pre-check, or its member"),
    lambda actor, declaration: THE_OWNER.includes(actor, declaration) and bool(_indicators(declaration.book)),
)
FOR_A_PRECHECK = Who(
    Phrase("the inspector who was asked for a pre-check"),
    lambda actor, inspection: (
        THE_INSPECTOR.includes(actor, inspection) and inspection.purpose == Purpose.PRECHECK
    ),
)
INDICATOR_FIELDS = {
    item.key: forms.ChoiceField(label=_(item.label), choices=RESULTS, required=False)
    for code in product_codes()
    for book in versions(code)
    for item in _indicators(book)
}


class PrecheckForm(PaperForm):
    field_order = ["report_number", "reported_on", *INDICATOR_FIELDS, "values"]

    values = ValuesField()

    def prepare(self) -> None:
        needed = {item.key for item in _indicators(self.subject.book)} if self.subject else INDICATOR_FIELDS
        for key in INDICATOR_FIELDS:
            if key in needed:
                self.fields[key].required = True
            else:
                del self.fields[key]


PrecheckForm.base_fields.update(INDICATOR_FIELDS)


class CargoForm(InspectorForm):
    vehicle = VehicleField(
        label=_("Vessel or vehicle"),
        required=False,
        help_text=_(
            "As its arrival will name it. If empty, a failure counts against every cargo not yet in."
        ),
    )


@declarations.action(
    _("Request a pre-check"),
    done=_("Pre-check requested"),
    by=AN_OWNER_WHO_NEEDS_ONE,
    states=(Declaration.State.APPROVED, Declaration.State.RECEIVED),
    form=CargoForm,
    help=_("Each cargo must pass a pre-check before it is unloaded."),
    remedy=put_right_by("inspections/withdraw"),
)
def request_precheck(
    actor: Actor, declaration: Declaration, *, inspector: Participant, vehicle: str = ""
) -> Inspection:
    return request_inspection(
        actor,
        declaration,
        purpose=Purpose.PRECHECK,
        inspector=inspector,
        lot=plate(vehicle),
        earliest_on=declaration.opened_on,
        described={"already_in": list(declaration.arrivals.values_list("number", flat=True))},
    )


@inspections.action(
    _("Enter the pre-check"),
    done=_("Pre-check entered"),
    by=FOR_A_PRECHECK,
    states=(State.REQUESTED,),
    form=PrecheckForm,
    help=_("The cargo passes if every indicator does."),
    remedy=put_right_by("correct-report", "correct-fee"),
)
def report_precheck(actor: Actor, inspection: Inspection, **inputs: Any) -> None:
    book = inspection.book
    results = {item.key: inputs.pop(item.key, "") for item in _indicators(book)}
    citation = book.cite(book.liquid.precheck if book.liquid else None)
    untested = [
        Problem(Phrase("Give the result for this indicator."), key, citation)
        for key, result in results.items()
        if result not in (State.PASSED, State.FAILED)
    ]
    passed = State.FAILED not in results.values()
    outside = take_values(inspection, inputs.pop("values", ()), inputs["reported_on"], passed=passed)
    file_report(actor, inspection, [*untested, *outside], **inputs)
    conclude(actor, inspection, passed=passed)


@declarations.waits
def _awaiting_a_request(declaration: Declaration) -> Iterator[Wait]:
    asked = Inspection.objects.filter(**about(declaration), purpose=Purpose.PRECHECK)
    if (
        declaration.state == Declaration.State.APPROVED
        and _indicators(declaration.book)
        and not asked.exclude(state=State.WITHDRAWN).exists()
    ):
        label = _("Request a pre-check before unloading")
        yield Wait(
            label, declaration.owner_id, declaration.valid_through, request_precheck, otherwise=RUNS_OUT
        )


@inspections.waits
def _awaiting_the_precheck(inspection: Inspection) -> Iterator[Wait]:
    if inspection.state == State.REQUESTED and inspection.purpose == Purpose.PRECHECK:
        yield for_the_inspector(inspection, _("Pre-check the cargo and enter the results"), report_precheck)
