"""Asking for an inspection, and settling who does it."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import is_overdue
from exchange.deadlines.periods import TO_ANSWER, TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER, Role, is_exchange, party
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actions.action import Action, WrongState
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import (
    ENDS_A_REQUEST,
    ITSELF,
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock
from toolkit.db.records import Record, about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.facilities.models import Facility
from warehouses.inspections.models import Inspection, Purpose

inspections = Process(
    Inspection, ends=(Inspection.State.PASSED, Inspection.State.FAILED, Inspection.State.WITHDRAWN)
)
concluded = Signal()
"""Sent with `actor` and `inspection`, inside the transaction, on a pass, a failure or a withdrawal."""
withdrawn = Signal()
"""The same, when someone withdraws a request whose goods are still there."""
inspector_named = Signal()
"""The same, when its inspector has been named anew."""
BARS_TO_A_REQUEST: list[Callable[[Actor, Inspection], Iterable[Problem]]] = []
"""Each says why an unsaved request cannot be made."""
BARS_TO_A_WITHDRAWAL: list[Callable[[Actor, Inspection], Iterable[Problem]]] = []
"""Each says why this actor cannot withdraw it."""
State = Inspection.State
THE_INSPECTOR = party(Phrase("the inspector who was asked"), "inspector")
A_TANK_FARM = Who(
    Phrase("the facility's staff, for an inspector whom the owner of goods in tanks picked"),
    lambda actor, inspection: THE_FACILITY.includes(actor, inspection) and is_open_to_objection(inspection),
)


class InspectorForm(ActionForm):
    inspector = PartyField(Role.INSPECTOR, label=_("Inspector"))

    def prepare(self) -> None:
        self.fields["inspector"].initial = self.choices_of("inspector").sole_choice()


class RequestForm(InspectorForm):
    lot = forms.CharField(
        label=_("Inspection lot"),
        max_length=60,
        required=False,
        help_text=_("If the goods are inspected in several lots, ask once for each."),
    )


def require_designated(inspector: Participant) -> None:
    if inspector.role != Role.INSPECTOR or not inspector.active:
        raise Refusal(Phrase("%(name)s is not a designated inspector.", name=inspector), field="inspector")


def request_inspection(
    actor: Actor,
    subject: Any,
    *,
    purpose: str,
    inspector: Participant,
    owner: Participant | None = None,
    facility: Facility | None = None,
    product: str = "",
    origin: str = "",
    quantity: Decimal | None = None,
    lot: str = "",
    earliest_on: date | None = None,
    described: dict[str, list[str]] | None = None,
) -> Inspection:
    """For an action on the locked subject. What is left out is read from the subject."""
    require_designated(inspector)
    cause = {**about(subject), "purpose": Purpose(purpose), "lot": lot}
    if pending := Inspection.objects.filter(
        **cause, state__in=(*Inspection.UNREPORTED, State.SAMPLING)
    ).first():
        raise Refusal(Phrase("%(inspection)s still waits for its report.", inspection=pending), field="lot")
    earlier = _on_the_same_goods(subject, purpose)
    named = earlier.filter(named_by_exchange=True).last()
    if named and named.inspector != inspector and named.inspector.active and not is_exchange(actor):
        message = Phrase("The exchange named %(inspector)s to inspect.", inspector=named.inspector)
        raise Refusal(message, field="inspector", citation=choice_citation(named.book))
    inspection = Inspection(
        **cause,
        named_by_exchange=bool(named and named.inspector == inspector),
        inspector=inspector,
        owner=owner or subject.owner,
        facility=facility or subject.facility,
        product=product or subject.product,
        origin=origin or getattr(subject, "origin", "domestic"),
        quantity=quantity or (None if lot else getattr(subject, "quantity", None)),
        earliest_on=earliest_on,
        described=described or {},
    )
    refuse_if_any(problem for bar in BARS_TO_A_REQUEST for problem in bar(actor, inspection))
    last = earlier.filter(Q(inspector=inspector) | Q(objected_to=inspector)).last()
    if last and last.objected_to == inspector and is_open_to_objection(inspection):
        inspection.state, inspection.objected_to = State.CONTESTED, inspector
    inspections.open(actor, inspection, _("Inspection requested"))
    if inspection.state == State.CONTESTED:
        tell_parties(inspection, Phrase("The warehouse's objection to this inspector still stands."))
    else:
        invite_objection(inspection)
    return inspection


def _on_the_same_goods(subject: Any, purpose: str) -> QuerySet[Inspection]:
    """An intake can be asked about on its declaration or on any of its arrivals."""
    asked_on = Q(**about(subject))
    if purpose == Purpose.INTAKE:
        declaration = getattr(subject, "declaration", subject)
        asked_on = Q(**about(declaration)) | Q(subject_key__in=declaration.arrivals.values("number"))
    return Inspection.objects.filter(asked_on, purpose=purpose).order_by("pk")


def choice_citation(book: Rulebook) -> Citation | None:
    return book.cite(book.liquid.inspector_choice) if book.liquid else None


def is_open_to_objection(inspection: Inspection) -> bool:
    is_the_owners_pick = inspection.purpose != Purpose.IN_STORE and not inspection.named_by_exchange
    return is_the_owners_pick and bool(inspection.book.liquid)


def invite_objection(inspection: Inspection) -> None:
    if is_open_to_objection(inspection):
        text = Phrase(
            "The owner picked %(inspector)s to inspect. You can object until the report is in.",
            inspector=inspection.inspector,
        )
        notify([inspection.facility.operator_id], inspection, text)


def tell_parties(inspection: Inspection, text: Text) -> None:
    notify([inspection.owner_id, inspection.facility.operator_id], inspection, text)


def _can_withdraw(actor: Actor, inspection: Inspection) -> None:
    refuse_if_any(problem for bar in BARS_TO_A_WITHDRAWAL for problem in bar(actor, inspection))


@inspections.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_OWNER | THE_INSPECTOR | EXCHANGE,
    states=Inspection.UNREPORTED,
    check=_can_withdraw,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, inspection: Inspection, *, reason: str) -> None:
    _call_off(actor, inspection, reason)
    withdrawn.send(Inspection, actor=actor, inspection=inspection)


def call_off_unreported(
    actor: Actor, subject: Record, reason: str | Phrase, *, lots: Iterable[str] | None = None
) -> None:
    """For goods that have dropped out. A test of who spoiled a tank goes on, since money turns on it."""
    waiting = Inspection.objects.filter(**about(subject), state__in=Inspection.UNREPORTED)
    for found in lock(waiting if lots is None else waiting.filter(lot__in=lots)):
        with inspections.changing(actor, found) as inspection:
            record(actor, inspection, _("Withdrawn"))
            _call_off(actor, inspection, reason)


def _call_off(actor: Actor, inspection: Inspection, reason: str | Phrase) -> None:
    inspection.state = State.WITHDRAWN
    Inspection.objects.filter(pk=inspection.pk).update(state=inspection.state)
    text = Phrase("The inspection was called off: %(reason)s", reason=reason)
    notify([inspection.owner_id, inspection.facility.operator_id, inspection.inspector_id], inspection, text)
    concluded.send(Inspection, actor=actor, inspection=inspection)


@inspections.action(
    _("Object to the inspector"),
    name="object",
    done=_("Inspector objected to"),
    by=A_TANK_FARM,
    states=(State.REQUESTED,),
    form=ReasonForm,
    help=_("Agree on another with the owner. Failing that, the exchange names the inspector."),
    remedy=put_right_by("drop-objection", "pick-inspector", "name-inspector"),
)
def object_to_inspector(actor: Actor, inspection: Inspection, *, reason: str) -> None:
    inspection.state, inspection.objected_to = State.CONTESTED, inspection.inspector
    tell_parties(inspection, Phrase("The warehouse objects to the inspector: %(reason)s", reason=reason))


def _needs_another(actor: Actor, inspection: Inspection) -> None:
    is_its_own_pick = inspection.named_by_exchange and inspection.state == State.REQUESTED
    if (
        inspection.state != State.CONTESTED
        and not is_its_own_pick
        and not is_overdue(actor, inspection, inspection.inspector)
    ):
        raise WrongState(Phrase("Nobody has objected to the inspector, and its last day has not passed."))


@inspections.action(
    _("Name the inspector"),
    done=_("Inspector named"),
    by=EXCHANGE,
    states=(*Inspection.UNREPORTED, State.SAMPLING),
    check=_needs_another,
    form=InspectorForm,
    remedy=put_right_by(ITSELF, "withdraw"),
)
def name_inspector(actor: Actor, inspection: Inspection, *, inspector: Participant) -> None:
    inspection.named_by_exchange |= inspection.state == State.CONTESTED
    text = Phrase("The exchange named %(inspector)s to inspect.", inspector=inspector)
    hand_to(actor, inspection, inspector, text)


def hand_to(actor: Actor, inspection: Inspection, inspector: Participant, text: Phrase) -> None:
    require_designated(inspector)
    if inspector != inspection.inspector:
        notify(
            [inspection.inspector_id], None, Phrase("%(record)s: %(event)s", record=inspection, event=text)
        )
    if inspection.state == State.CONTESTED:
        inspection.state = State.REQUESTED
    inspection.inspector = inspector
    tell_parties(inspection, text)
    inspector_named.send(Inspection, actor=actor, inspection=inspection)


def for_the_inspector(inspection: Inspection, label: Text, action: Action[..., Any]) -> Wait:
    return Wait(label, inspection.inspector_id, TO_DO_THE_WORK, action, otherwise=("name-inspector",))


@inspections.waits
def _awaiting_an_inspector(inspection: Inspection) -> Iterator[Wait]:
    if inspection.state == State.CONTESTED:
        yield Wait(_("Name the inspector"), None, TO_ANSWER, name_inspector, otherwise=("withdraw",))
