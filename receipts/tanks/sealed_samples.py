"""On the way out, the inspector divides the tank's sample. It tests A, and seals B for any dispute."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.deadlines.overdue import in_place_of
from exchange.deadlines.periods import TO_ANSWER
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.outbound.models import Outbound
from receipts.tanks.models import SealedSample
from rulebook.errors import Refusal
from rulebook.intake.groups import listed_values
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from toolkit.forms.uploads import UploadField
from toolkit.wording import as_phrase
from warehouses.brands.models import spelling
from warehouses.inspections.corrections import ANY_SIDE
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import RESULTS
from warehouses.inspections.services import THE_INSPECTOR, concluded

State = SealedSample.State
sealed_samples = Process(SealedSample, ends=(State.TESTED, State.MISSING), rests=(State.SEALED,))


@receiver(concluded)
def expect_a_sealed_sample(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    liquid, is_reported = inspection.book.liquid, inspection.state in Inspection.REPORTED
    if not (liquid and is_reported and inspection.subject_model is Outbound):
        return
    tanks = inspection.subject.warrants.values_list("slot", flat=True).distinct()
    sample = SealedSample(
        inspection=inspection,
        tank=listed_values(tanks, "slot"),
        **{name: getattr(inspection, name) for name in ("product", "inspector", "owner", "facility")},
    )
    rule = inspection.book.cite(liquid.outbound_inspection).phrase()
    sealed_samples.open(
        actor, sample, Phrase("A was tested, and B is to be kept sealed (%(rule)s).", rule=rule)
    )


def _tell(sample: SealedSample, text: Phrase, *others: int) -> None:
    notify([sample.owner_id, sample.facility.operator_id, *others], sample, text)


class SealForm(ActionForm):
    edits = True

    tank = forms.CharField(label=_("Tank sampled"), max_length=120)
    seal = forms.CharField(
        label=_("Seal number"), max_length=120, help_text=_("Or several, one for each tank.")
    )
    kept_at = forms.CharField(label=_("Kept at"), max_length=200)


@sealed_samples.action(
    _("Record the seal"),
    name="seal",
    done=_("Seal recorded"),
    by=THE_INSPECTOR,
    states=(State.AWAITED,),
    form=SealForm,
    remedy=put_right_by("correct"),
)
def record_seal(actor: Actor, sample: SealedSample, *, tank: str, seal: str, kept_at: str) -> None:
    sample.state, sample.tank, sample.seal, sample.kept_at = State.SEALED, tank, seal, kept_at
    _tell(sample, Phrase("The B sample is kept at %(place)s under seal %(seal)s.", place=kept_at, seal=seal))


class UnsealingForm(ReasonForm):
    field_order = ["seal", "result", "file"]

    seal = forms.CharField(label=_("Number on the seal that was broken"), max_length=120)
    result = forms.ChoiceField(label=_("Result"), choices=RESULTS)
    file = UploadField(label=_("Report"))


@sealed_samples.action(
    _("Enter a test of the B sample"),
    name="test",
    done=_("Unsealed and tested"),
    by=THE_INSPECTOR,
    states=(State.SEALED,),
    form=UnsealingForm,
    help=_("It is evidence for a dispute, and does not change the report on the A sample."),
    remedy=put_right_by("correct"),
)
def enter_test(actor: Actor, sample: SealedSample, *, seal: str, result: str, file: Any, reason: str) -> None:
    if spelling(seal) != spelling(sample.seal):
        raise Refusal(Phrase("The sample was sealed as %(seal)s.", seal=sample.seal), field="seal")
    sample.state, sample.result = State.TESTED, result
    attach(actor, sample, _("Report"), file)
    outcome = as_phrase(SealedSample.Result(result).label)
    _tell(sample, Phrase("The B sample was tested (%(reason)s): %(result)s", reason=reason, result=outcome))


@sealed_samples.action(
    _("Record that none is kept"),
    name="not-kept",
    done=_("Not kept"),
    by=THE_INSPECTOR | in_place_of("inspector"),
    states=(State.AWAITED, State.SEALED),
    form=ReasonForm,
    danger=True,
    help=_("For a sample that was never sealed, or is lost or disposed of. The exchange is told."),
    remedy=put_right_by("correct"),
)
def record_none_kept(actor: Actor, sample: SealedSample, *, reason: str) -> None:
    sample.state = State.MISSING
    text = Phrase("No B sample is kept: %(reason)s", reason=reason)
    _tell(sample, text, the_exchange().pk, sample.inspector_id)


class CorrectedSealForm(SealForm, CorrectionForm):
    result = forms.ChoiceField(
        label=_("Result of the B sample"),
        choices=RESULTS,
        required=False,
        help_text=_("Empty if it is still sealed."),
    )


@correction(
    sealed_samples,
    _("Correct the record"),
    name="correct",
    by=ANY_SIDE,
    states=(State.SEALED, State.TESTED, State.MISSING),
    form=CorrectedSealForm,
    costs=for_the_exchange,
    help=_("It is evidence in a dispute, so the exchange decides."),
)
def correct_sample(actor: Actor, sample: SealedSample, asked: Correction, **facts: str) -> None:
    facts["state"] = State.TESTED if facts.get("result", sample.result) else State.SEALED
    if all(getattr(sample, name) == value for name, value in facts.items()):
        raise Refusal(Phrase("That is what is recorded."))
    for name, value in facts.items():
        setattr(sample, name, value)


@sealed_samples.waits
def _waits(sample: SealedSample) -> Iterator[Wait]:
    if sample.state == State.AWAITED:
        label = _("Record the seal of the B sample")
        yield Wait(label, sample.inspector_id, TO_ANSWER, record_seal, otherwise=("not-kept",))
