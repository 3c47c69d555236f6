"""The owner is to watch its goods being taken in. Only its own word, or its silence, makes it absent."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.attendance.models import Attendance
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import approved
from warehouses.intake.models import Arrival
from warehouses.intake.owners import owner_corrected
from warehouses.intake.process import arrival_logged

State = Attendance.State
SETTLED = (State.ATTENDED, State.ABSENT)
attendances = Process(Attendance, ends=SETTLED)


@receiver(approved)
def invite_the_owner(actor: Actor, declaration: Declaration, **_signal: Any) -> None:
    book = declaration.book
    if rule := book.warehouse.absent_owner_accepts_results:
        text = Phrase(
            "Be at %(warehouse)s when the goods are taken in. "
            "An absent owner is taken to accept the results of their inspection (%(rule)s).",
            warehouse=declaration.facility,
            rule=book.cite(rule).phrase(),
        )
        notify([declaration.owner_id], declaration, text)


@receiver(arrival_logged)
def ask_the_owner(actor: Actor, arrival: Arrival, **_signal: Any) -> None:
    """Once for a day's trucks. One that is logged after the owner was found absent is asked about anew."""
    if not arrival.book.warehouse.absent_owner_accepts_results:
        return
    that_day = {"declaration": arrival.declaration, "day": arrival.arrived_on}
    found = Attendance.objects.filter(**that_day).exclude(state=State.ABSENT).last()
    if found is None or (found.state == State.AWAITED and found.answer_by < actor.day):
        found = attendances.open(actor, Attendance(**that_day), _("Goods arrived"))
    found.trucks.add(arrival)


@receiver(owner_corrected)
def ask_the_true_owner(actor: Actor, declaration: Declaration, **_signal: Any) -> None:
    for given in declaration.attendances.filter(state=State.AWAITED).order_by("pk"):
        with attendances.changing(actor, given) as attendance:
            attendance.declaration = declaration


def _tell_sides(attendance: Attendance, text: Text) -> None:
    notify([attendance.declaration.owner_id, attendance.facility.operator_id], attendance, text)


def _require_name(person: str) -> None:
    if not person.strip():
        raise Refusal(Phrase("Name the person who was there for the owner."), field="person")


class PersonForm(ActionForm):
    person = forms.CharField(label=_("Who was there for the owner"), max_length=60, required=False)


class AttendedForm(PersonForm):
    reservations = NoteField(
        label=_("Reservations"),
        required=False,
        help_text=_("About the sampling, the weighing or the results. The exchange is told of them."),
    )

    def prepare(self) -> None:
        self.fields["person"].required = True

    def prepare_page(self) -> None:
        self.fields["person"].initial = self.subject.seen_person


@attendances.action(
    _("We attended"),
    done=_("Attendance stated"),
    by=THE_OWNER,
    states=(State.AWAITED,),
    form=AttendedForm,
    help=_("The warehouse is told, and can contest it."),
    remedy=put_right_by("correct-attendance"),
)
def attend(actor: Actor, attendance: Attendance, *, person: str, reservations: str = "") -> None:
    _require_name(person)
    attendance.state, attendance.person, attendance.reservations = State.ATTENDED, person, reservations
    text = Phrase("The owner says that %(person)s attended the intake.", person=person)
    notify([attendance.facility.operator_id], attendance, text)
    if reservations:
        text = Phrase("The owner has reservations about the intake: %(text)s", text=reservations)
        notify([attendance.facility.operator_id, the_exchange().pk], attendance, text)


@attendances.action(
    _("We did not attend"),
    done=_("Absence stated"),
    by=THE_OWNER,
    states=(State.AWAITED,),
    help=_("You are then taken to accept the results of the inspection."),
    remedy=put_right_by("correct-attendance"),
)
def waive(actor: Actor, attendance: Attendance) -> None:
    attendance.state = State.ABSENT


class WitnessForm(PersonForm):
    def prepare(self) -> None:
        self.fields["person"].help_text = _("Empty if nobody came.")


@attendances.action(
    _("Record who came"),
    done=_("The warehouse recorded who came"),
    by=THE_FACILITY,
    states=(State.AWAITED,),
    form=WitnessForm,
    help=_("The owner is told. This stands only if the owner says nothing by its last day."),
    remedy=DO_IT_AGAIN,
)
def witness(actor: Actor, attendance: Attendance, *, person: str = "") -> None:
    attendance.seen, attendance.seen_person = bool(person), person
    if person:
        text = Phrase("The warehouse says that %(person)s attended the intake for you.", person=person)
    else:
        text = Phrase("The warehouse says that nobody attended the intake for you.")
    notify([attendance.declaration.owner_id], attendance, text)


def _settle_in_silence(actor: Actor, attendance: Attendance) -> None:
    if attendance.seen:
        attendance.state, attendance.person = State.ATTENDED, attendance.seen_person
        text = Phrase("The owner said nothing, so the warehouse's record of its attendance stands.")
    else:
        attendance.state = State.ABSENT
        text = Phrase("The owner did not say that it attended, so it is taken to accept the results.")
    record(actor, attendance, text)
    _tell_sides(attendance, text)


@attendances.waits
def _awaiting_the_owner(attendance: Attendance) -> Iterator[Wait]:
    if attendance.state == State.AWAITED:
        label = _("Say whether you attended the intake. If not, you accept the results")
        yield Wait(
            label, attendance.declaration.owner_id, attendance.answer_by, attend, then=_settle_in_silence
        )


class CorrectedForm(WitnessForm, CorrectionForm):
    pass


def _who_loses(attendance: Attendance, inputs: dict[str, Any]) -> Participant:
    gains_a_say = inputs.get("person") and attendance.state == State.ABSENT
    return attendance.facility.operator if gains_a_say else attendance.owner


@correction(
    attendances,
    _("Correct the attendance"),
    name="correct-attendance",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=SETTLED,
    form=CorrectedForm,
    costs=_who_loses,
)
def correct_attendance(actor: Actor, attendance: Attendance, asked: Correction, *, person: str = "") -> None:
    if person == attendance.person:
        raise Refusal(Phrase("That is what is recorded."), field="person")
    attendance.state, attendance.person = State.ATTENDED if person else State.ABSENT, person
