"""A warehouse that doubts a cargo holds it back until a sample has passed."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.deadlines.periods import TO_ANSWER
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from exchange.participants.models import Participant
from rulebook.errors import Problem, Refusal
from rulebook.schema import Rule, Rulebook
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField, ReasonForm
from toolkit.forms.uploads import UploadField
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.inspections.reports import RESULTS
from warehouses.liquids.models import CargoSample
from warehouses.transport import VehicleField, plate

State = CargoSample.State
cargo_samples = Process(CargoSample, ends=(State.PASSED, State.FAILED, State.WITHDRAWN))


def _rule(book: Rulebook) -> Rule | None:
    return book.liquid.sample_before_unloading if book.liquid else None


A_WAREHOUSE_THAT_MAY = Who(
    Phrase("the facility's staff, where the rulebook lets it sample a cargo"),
    lambda actor, declaration: THE_FACILITY.includes(actor, declaration) and bool(_rule(declaration.book)),
)


class SampleForm(ReasonForm):
    field_order = ["vehicle"]

    vehicle = VehicleField(label=_("Vessel or vehicle"), help_text="")


@declarations.action(
    _("Hold a cargo for a sample"),
    name="sample-cargo",
    done=_("Cargo held for a sample"),
    by=A_WAREHOUSE_THAT_MAY,
    states=(Declaration.State.APPROVED,),
    form=SampleForm,
    help=_("Its arrival cannot be logged until the sample has passed. The owner is told."),
    remedy=put_right_by("cargo-samples/withdraw"),
)
def sample_cargo(actor: Actor, declaration: Declaration, *, vehicle: str, reason: str) -> CargoSample:
    vehicle = plate(vehicle)
    if waiting := declaration.cargo_samples.filter(vehicle=vehicle, state=State.TESTING).first():
        raise Refusal(
            Phrase("%(inspection)s still waits for its report.", inspection=waiting), field="vehicle"
        )
    sample = CargoSample(
        declaration=declaration,
        owner=declaration.owner,
        facility=declaration.facility,
        product=declaration.product,
        vehicle=vehicle,
        reason=reason,
    )
    cargo_samples.open(actor, sample, _("Cargo held for a sample"))
    # A forfeit goes to the warehouse, which must not win it by keeping the goods out.
    declaration.must_account_for(declaration.quantity)
    text = Phrase(
        "The warehouse holds %(vehicle)s for a sample: %(reason)s "
        "If the approval may end meanwhile, ask for an extension.",
        vehicle=vehicle,
        reason=reason,
    )
    notify([sample.owner_id], sample, text)
    return sample


class ResultForm(ActionForm):
    result = forms.ChoiceField(label=_("Result"), choices=RESULTS)
    file = UploadField(label=_("Report"))
    findings = NoteField(label=_("Findings"), required=False)


@cargo_samples.action(
    _("Enter the result"),
    name="report",
    done=_("Result entered"),
    by=THE_FACILITY,
    states=(State.TESTING,),
    form=ResultForm,
    help=_("A pass does not replace the designated inspector's report."),
    remedy=put_right_by("correct-result"),
)
def enter_result(actor: Actor, sample: CargoSample, *, result: str, file: Any, findings: str = "") -> None:
    sample.state, sample.findings = result, findings
    attach(actor, sample, _("Report"), file)
    if result == State.PASSED:
        text = Phrase("The sample passed, so %(vehicle)s can be unloaded.", vehicle=sample.vehicle)
    else:
        text = Phrase("The sample failed, so %(vehicle)s is not to be unloaded.", vehicle=sample.vehicle)
    notify([sample.owner_id], sample, text)


@cargo_samples.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_FACILITY | EXCHANGE,
    states=(State.TESTING,),
    form=ReasonForm,
    danger=True,
    remedy=put_right_by("declarations/sample-cargo"),
)
def withdraw(actor: Actor, sample: CargoSample, *, reason: str) -> None:
    sample.state = State.WITHDRAWN
    text = Phrase("The test of %(vehicle)s was called off: %(reason)s", vehicle=sample.vehicle, reason=reason)
    notify([sample.owner_id, sample.facility.operator_id], sample, text)


class CorrectedResultForm(CorrectionForm):
    result = forms.ChoiceField(label=_("Result"), choices=RESULTS)


def _who_loses(sample: CargoSample, inputs: dict[str, Any]) -> Participant:
    return sample.facility.operator if inputs["result"] == State.PASSED else sample.owner


@correction(
    cargo_samples,
    _("Contest or correct the result"),
    name="correct-result",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=(State.PASSED, State.FAILED),
    form=CorrectedResultForm,
    costs=_who_loses,
)
def correct_result(actor: Actor, sample: CargoSample, asked: Correction, *, result: str) -> None:
    if result == sample.state:
        raise Refusal(Phrase("That is what is recorded."), field="result")
    sample.state = result


def unloading_problems(declaration: Declaration, vehicle: str) -> Iterator[Problem]:
    """A vehicle's latest sample counts, so one that comes back with another load is sampled again."""
    if not (rule := _rule(declaration.book)):
        return
    under_another = Q(facility=declaration.facility_id, product=declaration.product, vehicle=plate(vehicle))
    under_another &= ~Q(declaration__state__in=Declaration.ENDED)
    found = CargoSample.objects.filter(Q(declaration=declaration) | under_another)
    taken = found.exclude(state=State.WITHDRAWN).order_by("pk")
    for sample in {one.vehicle: one for one in taken}.values():
        if sample.state == State.PASSED or plate(vehicle) not in ("", sample.vehicle):
            continue
        held = {"vehicle": sample.vehicle, "sample": sample}
        if vehicle:
            message = Phrase("%(vehicle)s cannot be unloaded, since it has not passed %(sample)s.", **held)
        else:
            message = Phrase("Name the vehicle, since %(vehicle)s has not passed %(sample)s.", **held)
        yield Problem(message, "vehicle", declaration.book.cite(rule))


@cargo_samples.waits
def _waits(sample: CargoSample) -> Iterator[Wait]:
    if sample.state == State.TESTING:
        label = _("Test the sample: the cargo waits to be unloaded")
        yield Wait(label, sample.facility.operator_id, TO_ANSWER, enter_result, otherwise=("withdraw",))
