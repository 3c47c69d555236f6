"""A report that was entered wrongly. Later buyers rely on it, so the exchange decides on its findings."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, Charge
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from exchange.participants.models import Participant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.forms.fields import DayField, MoneyField, NumberField, QuantityField
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.reports import (
    INSPECTION_FEE,
    RESULTS,
    charge_fee,
    date_problems,
    is_mixed_tank,
    missing_figures,
    store_findings,
)
from warehouses.inspections.services import THE_INSPECTOR, inspections
from warehouses.inspections.values import Rows, ValuesField, as_entered, take_values

State = Inspection.State
ANY_SIDE = THE_INSPECTOR | THE_OWNER | THE_FACILITY | EXCHANGE
report_corrected = Signal()
"""Sent with `actor` and the saved, locked `inspection`."""


class FindingsForm(CorrectionForm):
    edits = True

    result = forms.ChoiceField(label=_("Result"), choices=RESULTS, required=False)
    report_number = forms.CharField(label=_("Report number"), max_length=60, required=False)
    reported_on = DayField(label=_("Report dated"), required=False)
    weight = QuantityField(label=_("Certified weight"), required=False)
    temperature = NumberField(
        label=_("Temperature (°C)"), required=False, min_value=-50, max_value=400, decimal_places=1
    )
    values = ValuesField(help_text=_("Only those that change or were left out."))


@correction(
    inspections,
    _("Correct the report"),
    name="correct-report",
    by=ANY_SIDE,
    states=Inspection.REPORTED,
    form=FindingsForm,
    costs=for_the_exchange,
    help=_("For what was entered wrongly from the inspector's paper. The exchange decides."),
)
def correct_report(
    actor: Actor,
    inspection: Inspection,
    asked: Correction,
    *,
    result: str = "",
    values: Rows = (),
    **figures: Any,
) -> None:
    given = figures | {"state": _state_after(inspection, result) if result else None}
    changes = {
        name: value for name, value in given.items() if value not in (None, "", getattr(inspection, name))
    }
    if not (changes or values):
        raise Refusal(Phrase("That is what is recorded."))
    for name, value in changes.items():
        setattr(inspection, name, value)
    refuse_if_any(date_problems(inspection.reported_on or date.min, inspection.earliest_on, actor.day))
    if inspection.state != State.FAILED and inspection.purpose != Purpose.PRECHECK:
        refuse_if_any(missing_figures(inspection))
    if values or changes.keys() & {"state", "reported_on"}:
        # The values of a mixed tank that failed do not judge the cargo.
        passed = inspection.state == State.PASSED and not hasattr(inspection, "samples")
        day = inspection.reported_on or actor.day
        refuse_if_any(take_values(inspection, values, day, passed=passed, earlier=as_entered(inspection)))
    announce(actor, inspection)


def _state_after(inspection: Inspection, result: str) -> str:
    if hasattr(inspection, "samples"):
        raise Refusal(Phrase("The A and B samples decide this result. Correct those."), field="result")
    return State.SAMPLING if result == State.FAILED and is_mixed_tank(inspection) else result


def announce(actor: Actor, inspection: Inspection) -> None:
    store_findings(inspection)
    report_corrected.send(Inspection, actor=actor, inspection=inspection)


class FeeForm(CorrectionForm):
    fee = MoneyField(label=_("Fee (CNY)"), min_value=Decimal(0))


def _fee_charged(inspection: Inspection) -> tuple[Participant, Decimal]:
    """With whoever it is owed to, since another inspector may have taken over."""
    charge = Charge.objects.filter(**about(inspection), kind=INSPECTION_FEE, payer=inspection.owner).first()
    return (charge.payee, charge.amount) if charge else (inspection.inspector, ZERO)


def _who_loses(inspection: Inspection, inputs: dict[str, Any]) -> Participant:
    inspector, amount = _fee_charged(inspection)
    return inspector if inputs["fee"] < amount else inspection.owner


@correction(
    inspections,
    _("Correct the fee"),
    name="correct-fee",
    by=THE_INSPECTOR | THE_OWNER | EXCHANGE,
    states=Inspection.REPORTED,
    form=FeeForm,
    costs=_who_loses,
)
def correct_fee(actor: Actor, inspection: Inspection, asked: Correction, *, fee: Decimal) -> None:
    inspector, amount = _fee_charged(inspection)
    if fee == amount:
        raise Refusal(Phrase("That is what is recorded."), field="fee")
    charge_fee(actor, inspection, inspector, fee)


def change_owner(actor: Actor, given: Inspection, owner: Participant) -> None:
    """The true owner of the goods takes over what the one named by mistake was charged."""
    with inspections.changing(actor, given) as inspection:
        debts = []
        for charge in Charge.objects.filter(**about(inspection), payer=inspection.owner, amount__gt=0):
            owed = Owed(inspection, charge.kind, owner, charge.payee, charge.working)
            nothing = replace(
                charge.working, value=ZERO, formula=Phrase("Charged to the wrong owner"), inputs=()
            )
            debts += [owed, replace(owed, payer=inspection.owner, working=nothing)]
        set_charges(actor, debts)
        inspection.owner = owner
