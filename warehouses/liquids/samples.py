"""When the mixed tank fails: who is liable for it, and who pays for the tests that showed so."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, charge_kind
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField
from warehouses.inspections.corrections import ANY_SIDE, announce
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import RESULTS, PaperForm, conclude, date_problems
from warehouses.inspections.services import THE_INSPECTOR, for_the_inspector, inspections, tell_parties
from warehouses.liquids.models import SampleFinding

State = Inspection.State
CARGO_TEST = charge_kind("cargo_test", _("Test of the cargo (A)"))
OLD_STOCK_TEST = charge_kind("old_stock_test", _("Test of the old stock (B)"))
LIABLE = {
    frozenset({"owner"}): Phrase("The owner"),
    frozenset({"warehouse"}): Phrase("The warehouse"),
    frozenset({"owner", "warehouse"}): Phrase("The owner and the warehouse"),
}
MOST_HOLDS = 999


class ResultsForm(ActionForm):
    holds = forms.IntegerField(
        label=_("A1 samples"),
        min_value=1,
        max_value=MOST_HOLDS,
        help_text=_("One from each hold or container."),
    )
    holds_failed = forms.IntegerField(label=_("A1 samples that failed"), min_value=0, max_value=MOST_HOLDS)
    blend = forms.ChoiceField(label=_("A2, their blend"), choices=RESULTS)
    old_stock = forms.ChoiceField(label=_("B, the old stock"), choices=RESULTS)
    cargo_fee = MoneyField(label=_("Fee for the A tests (CNY)"), min_value=Decimal(0))
    old_stock_fee = MoneyField(label=_("Fee for the B test (CNY)"), min_value=Decimal(0))


class SamplesForm(ResultsForm, PaperForm):
    fee = None  # type: ignore[assignment]
    findings = None  # type: ignore[assignment]


class CorrectedResultsForm(ResultsForm, CorrectionForm):
    pass


@inspections.action(
    _("Enter the A and B results"),
    done=_("A and B results entered"),
    by=THE_INSPECTOR,
    states=(State.SAMPLING,),
    form=SamplesForm,
    help=_("The A report becomes the report on the owner's goods."),
    remedy=put_right_by("correct-samples"),
)
def report_samples(
    actor: Actor, inspection: Inspection, *, report_number: str, reported_on: date, file: Any, **results: Any
) -> None:
    refuse_if_any(date_problems(reported_on, inspection.reported_on, actor.day))
    inspection.report_number, inspection.reported_on = report_number, reported_on
    cargo_passes = _enter_results(actor, inspection, **results)
    attach(actor, inspection, _("Report on the A and B samples"), file)
    conclude(actor, inspection, passed=cargo_passes)


def _has_samples(actor: Actor, inspection: Inspection) -> None:
    if not hasattr(inspection, "samples"):
        raise Refusal(Phrase("No A and B samples were tested."))


@correction(
    inspections,
    _("Correct the A and B results"),
    name="correct-samples",
    by=ANY_SIDE,
    states=(State.PASSED, State.FAILED),
    check=_has_samples,
    form=CorrectedResultsForm,
    costs=for_the_exchange,
    help=_("For what was entered wrongly from the inspector's paper. The exchange decides."),
)
def correct_samples(actor: Actor, inspection: Inspection, asked: Correction, **results: Any) -> None:
    inspection.state = State.PASSED if _enter_results(actor, inspection, **results) else State.FAILED
    announce(actor, inspection)


def _enter_results(
    actor: Actor,
    inspection: Inspection,
    *,
    holds: int,
    holds_failed: int,
    blend: str,
    old_stock: str,
    cargo_fee: Decimal,
    old_stock_fee: Decimal,
) -> bool:
    """Say who is liable, charge the tests, and return whether the cargo passes."""
    if holds_failed > holds:
        raise Refusal(Phrase("Only %(holds)s A1 samples were taken.", holds=holds), field="holds_failed")
    book = inspection.book
    assert book.liquid
    assert book.liquid.mixed_tank_samples
    rule = book.liquid.mixed_tank_samples
    cargo_passes, old_stock_passes = not holds_failed and blend == State.PASSED, old_stock == State.PASSED
    outcome = next(
        one
        for one in rule.outcomes
        if (one.cargo_passes, one.old_stock_passes) == (cargo_passes, old_stock_passes)
    )
    results = (
        (Phrase("Cargo (A)"), _worded(cargo_passes)),
        (Phrase("Old stock (B)"), _worded(old_stock_passes)),
    )
    liable = LIABLE[frozenset(outcome.liable)]
    finding = {
        "report_number": inspection.report_number,
        "holds": holds,
        "holds_failed": holds_failed,
        "blend_passes": blend == State.PASSED,
        "old_stock_passes": old_stock_passes,
        "liable": Working(
            liable, Phrase("A fails if any A1 sample or the A2 does"), results, book.cite(rule)
        ),
    }
    SampleFinding.objects.update_or_create(finding, inspection=inspection)
    sides = {"owner": inspection.owner, "warehouse": inspection.facility.operator}
    formula = Phrase("The fee that the inspector stated, borne as the A and B results decide")
    fees = (
        (CARGO_TEST, outcome.cargo_test_paid_by, cargo_fee),
        (OLD_STOCK_TEST, outcome.old_stock_test_paid_by, old_stock_fee),
    )
    set_charges(
        actor,
        [
            Owed(
                inspection,
                kind,
                sides[side],
                inspection.inspector,
                Working(fee if side == payer else ZERO, formula, results, book.cite(rule)),
            )
            for kind, payer, fee in fees
            for side in sides
        ],
    )
    tell_parties(inspection, Phrase("Liable for the failed tank: %(who)s", who=liable))
    return cargo_passes


def _worded(passes: bool) -> Phrase:
    return Phrase("Passed") if passes else Phrase("Failed")


@inspections.waits
def _awaiting_samples(inspection: Inspection) -> Iterator[Wait]:
    if inspection.state == State.SAMPLING:
        yield for_the_inspector(inspection, _("Test the A and B samples"), report_samples)
