"""What happens to one truck: it comes in, is called off, or leaves with nothing recorded."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import OPERATING_ROLES, THE_FACILITY, THE_OWNER, on_behalf, role
from receipts.gate.announcing import new_visit
from receipts.gate.errands import ERRANDS, errand_of, takes_trucks
from receipts.gate.models import Stage, Visit
from receipts.gate.trips import trip_of, trips_of
from receipts.warrants.standstill import require_unfrozen
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actions.remedies import BINDS_NOBODY, put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm, half_width
from warehouses.transport import Mode, ModeField, VehicleField, plate

State = Visit.State
# A visit holds nothing up: it is the truck's case that waits, for its arrival or its load.
visits = Process(Visit, ends=(State.CALLED_OFF, State.LEFT), rests=(State.ANNOUNCED, State.CAME))
GATE_STAFF = role(Phrase("warehouse or factory staff"), *OPERATING_ROLES)


def _require_unrecorded(_actor: Actor, visit: Visit) -> None:
    if record := trip_of(visit).record:
        raise Refusal(Phrase("This truck is already recorded, as %(record)s.", record=record))


def _require_open(actor: Actor, case: Any, field: str | None = None) -> None:
    if not takes_trucks(case):
        raise Refusal(Phrase("%(case)s takes no more trucks.", case=case), field=field)
    require_unfrozen(actor, case)


def _may_come_in(actor: Actor, visit: Visit) -> None:
    _require_unrecorded(actor, visit)
    _require_open(actor, visit.case)


def _mark_in(actor: Actor, visit: Visit) -> None:
    visit.state, visit.day, visit.came_at = State.CAME, actor.day, clock.now()
    visit.after = errand_of(visit.case).last_record(visit.case)


@visits.action(
    _("Mark as come in"),
    done=_("Came in"),
    by=THE_FACILITY,
    states=(State.ANNOUNCED,),
    check=_may_come_in,
    remedy=put_right_by("mark-gone"),
    help=_("It counts as today's, whichever day it was announced for."),
)
def come_in(actor: Actor, visit: Visit) -> None:
    _mark_in(actor, visit)


class CaseField(forms.ChoiceField):
    """One of the cases that take trucks at the actor's own gates."""

    cases: dict[str, Any]

    def limit_to(self, actor: Actor) -> None:
        self.cases, groups = {}, []
        for errand in ERRANDS:
            here = errand.model.objects.filter(on_behalf(actor, "facility__operator"), state__in=errand.steps)
            if cases := {case.number: case for case in here.select_related("owner").order_by("pk")}:
                self.cases |= cases
                named = [(key, f"{key} · {case.product} · {case.owner}") for key, case in cases.items()]
                groups.append((errand.model._meta.verbose_name_plural, named))
        self.choices = [("", "—"), *groups]

    def clean(self, value: Any) -> Any:
        return self.cases[super().clean(half_width(value or "").upper())]


class EntryForm(ActionForm):
    vehicle = VehicleField()
    case = CaseField(label=_("What it comes for"))
    mode = ModeField()
    driver = forms.CharField(label=_("Driver"), max_length=60, required=False)
    phone = forms.CharField(label=_("Phone"), max_length=30, required=False)


@visits.start(
    _("Let a truck in"),
    done=_("Came in"),
    by=GATE_STAFF,
    form=EntryForm,
    remedy=put_right_by("mark-gone"),
    help=_("Announced or not. If it was announced for today, that announcement is used."),
)
def let_in(
    actor: Actor, *, case: Any, vehicle: str, mode: str = "", driver: str = "", phone: str = ""
) -> Visit:
    case, vehicle = lock_one(case), plate(vehicle)
    THE_FACILITY.require(actor, case)
    _require_open(actor, case, "case")
    todays = {
        trip.stage(actor.day): trip.visit
        for trip in reversed(trips_of(case))
        if trip.visit and not trip.record and (trip.vehicle, trip.day) == (vehicle, actor.day)
    }
    if inside := todays.get(Stage.IN_YARD):
        message = Phrase("%(vehicle)s is already in the yard, as %(truck)s.", vehicle=vehicle, truck=inside)
        raise Refusal(message, field="vehicle")
    if announced := todays.get(Stage.EXPECTED):
        visit = lock_one(announced)
    else:
        visit = new_visit(case, vehicle=vehicle, mode=Mode.TRUCK)
        text = Phrase("A truck that was not announced has come in: %(vehicle)s.", vehicle=vehicle)
        notify([case.owner_id], case, text, once=f"unannounced {actor.day}")
    visit.mode, visit.driver, visit.phone = mode or visit.mode, driver or visit.driver, phone or visit.phone
    _mark_in(actor, visit)
    visit.save()
    return visit


@visits.action(
    _("Call the truck off"),
    done=_("Truck called off"),
    by=THE_OWNER,
    states=(State.ANNOUNCED,),
    check=_require_unrecorded,
    danger=True,
    remedy=BINDS_NOBODY,
)
def call_off(actor: Actor, visit: Visit) -> None:
    visit.state = State.CALLED_OFF
    text = Phrase("%(vehicle)s will not come on %(day)s.", vehicle=visit.vehicle, day=visit.day)
    notify([visit.facility.operator_id], visit, text)


@visits.action(
    _("Mark as gone"),
    done=_("Left with nothing recorded"),
    by=THE_FACILITY,
    states=(State.CAME,),
    form=ReasonForm,
    check=_require_unrecorded,
    danger=True,
    help=_("For a truck that was turned away, or marked by mistake. The owner is told why."),
    remedy=put_right_by("new"),
)
def mark_gone(actor: Actor, visit: Visit, *, reason: str) -> None:
    visit.state = State.LEFT
    text = Phrase("%(vehicle)s left with nothing recorded: %(reason)s", vehicle=visit.vehicle, reason=reason)
    notify([visit.owner_id], visit, text)
