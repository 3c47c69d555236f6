"""Either side of a pickup contests the blame for a day's shortfall, or the owner's attendance (R9)."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import DaysField, Kind, enter, objections
from disputes.objections.models import Objection
from disputes.rulings.effects import EFFECTS
from disputes.rulings.models import Ruling
from exchange.participants.access import THE_FACILITY, THE_OWNER
from exchange.participants.models import the_exchange
from receipts.pickups.application import pickups
from receipts.pickups.assessment import facts_of
from receipts.pickups.blame import move_blame, set_attendance, shortfalls
from receipts.pickups.models import Pickup
from rulebook.errors import Refusal
from rulebook.pickup import Blame
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField
from toolkit.forms.uploads import EvidenceField
from toolkit.timeline import record

CONTESTABLE = (*Pickup.RUNNING, *Pickup.ENDED)
A_SIDE = THE_OWNER | THE_FACILITY


def _open_cases(pickup: Pickup, kind: str) -> Any:
    return Objection.objects.filter(**about(pickup), kind=kind, state__in=Objection.OPEN)


def _days_against(actor: Actor, pickup: Pickup) -> list[str]:
    """Those put down to the actor's side, and not already in dispute."""
    side = Blame.OWNER if THE_OWNER.includes(actor, pickup) else Blame.FACTORY
    days = {str(day) for day, blame in shortfalls(actor, pickup).items() if blame is side}
    return sorted(days.difference(*_open_cases(pickup, Kind.BLAME).values_list("days", flat=True)))


def _amounts_follow_the_rules(actor: Actor, pickup: Pickup) -> None:
    """An agreement that names no refund leaves a termination to the rules, and so to the blame."""
    terminable = pickup.termination_lodged_on or (
        pickup.state in Pickup.RUNNING and actor.day <= pickup.terminate_by.value
    )
    if pickup.refund_agreed or (pickup.amounts_agreed and not terminable):
        raise Refusal(Phrase("An agreement has replaced the amounts of %(pickup)s.", pickup=pickup))


class BlameForm(ActionForm):
    days = DaysField(label=_("Days whose shortfall was the other side's fault"))
    statement = NoteField(label=_("What happened"))
    evidence = EvidenceField()

    def prepare(self) -> None:
        self.choices_of("days").offer(_days_against(self.actor, self.subject))


@pickups.action(
    _("Contest the blame"),
    name="contest-blame",
    done=_("Blame contested"),
    by=Who(
        Phrase("a side that is blamed for a shortfall not yet in dispute"),
        lambda actor, pickup: (
            A_SIDE.includes(actor, pickup)
            and pickup.state in CONTESTABLE
            and bool(_days_against(actor, pickup))
        ),
    ),
    check=_amounts_follow_the_rules,
    form=BlameForm,
    help=_("The exchange rules. Until then charges and deadlines run as they stand."),
    remedy=put_right_by("objections/withdraw", "objections/answer"),
)
def contest_blame(
    actor: Actor, pickup: Pickup, *, days: Sequence[str], statement: str, evidence: Sequence[Any] = ()
) -> Objection:
    against = _days_against(actor, pickup)
    if not set() < set(days) <= set(against):
        message = Phrase("Name days that are put down to you: %(days)s.", days=", ".join(against))
        raise Refusal(message, field="days")
    return _open(actor, pickup, evidence, kind=Kind.BLAME, days=sorted(set(days)), statement=statement)


def owner_came_late(pickup: Pickup) -> bool:
    came_on = facts_of(pickup).came_on
    return came_on is None or came_on > pickup.pickup_day


def _has_attendance_to_contest(actor: Actor, pickup: Pickup) -> bool:
    if pickup.state not in CONTESTABLE or actor.day < pickup.pickup_day:
        return False
    if THE_OWNER.includes(actor, pickup):
        return actor.day > pickup.pickup_day and owner_came_late(pickup)
    if not (THE_FACILITY.includes(actor, pickup) and pickup.arrived_on):
        return False
    return not any(day <= pickup.arrived_on for day in facts_of(pickup).shipments)


def _attendance_is_open(actor: Actor, pickup: Pickup) -> None:
    _amounts_follow_the_rules(actor, pickup)
    if case := _open_cases(pickup, Kind.ATTENDANCE).first():
        raise Refusal(Phrase("Attendance is already in dispute under %(case)s.", case=case))


class AttendanceForm(ActionForm):
    came_on = DayField(
        label=_("The owner first came on"),
        required=False,
        help_text=_("A factory leaves it empty if nobody came."),
    )
    statement = NoteField(label=_("What happened"))
    evidence = EvidenceField()


@pickups.action(
    _("Contest the attendance"),
    name="contest-attendance",
    done=_("Attendance contested"),
    by=Who(
        Phrase("an owner recorded as late, or a factory faced with a check-in that no shipment proves"),
        _has_attendance_to_contest,
    ),
    check=_attendance_is_open,
    form=AttendanceForm,
    help=_("The exchange rules. Until then charges and deadlines run as they stand."),
    remedy=put_right_by("objections/withdraw", "objections/answer"),
)
def contest_attendance(
    actor: Actor, pickup: Pickup, *, statement: str, came_on: date | None = None, evidence: Sequence[Any] = ()
) -> Objection:
    recorded = facts_of(pickup).came_on or date.max
    if came_on and not pickup.pickup_day <= came_on <= actor.day:
        message = Phrase("Give a day from the pickup day, %(first)s, to today.", first=pickup.pickup_day)
        raise Refusal(message, field="came_on")
    if THE_OWNER.includes(actor, pickup):
        if came_on is None or came_on >= recorded:
            raise Refusal(Phrase("Give the day you came, earlier than any on record."), field="came_on")
    elif came_on and came_on <= recorded:
        message = Phrase("Give a day after the check-in of %(day)s, or none.", day=recorded)
        raise Refusal(message, field="came_on")
    return _open(actor, pickup, evidence, kind=Kind.ATTENDANCE, came_on=came_on, statement=statement)


def _open(actor: Actor, pickup: Pickup, evidence: Sequence[Any], **claim: Any) -> Objection:
    sides, rules = [pickup.owner, pickup.facility.operator], pickup.book.require_factory()
    claimant, respondent = sides if THE_OWNER.includes(actor, pickup) else reversed(sides)
    case = Objection(
        **about(pickup),
        **claim,
        product=pickup.product,
        claimant=claimant,
        respondent=respondent,
        decider=the_exchange(),
        citation=pickup.book.cite(rules.late_fee, rules.compensation, readings=("R9",)),
    )
    enter(actor, case, (), evidence)
    record(actor, case, _("Contested"))
    objections.refresh(case, actor.day)
    return case


def _move_blame(actor: Actor, case: Objection, ruling: Ruling) -> None:
    with pickups.changing(actor, case.subject) as pickup:
        for day in ruling.days or case.days:
            move_blame(
                actor, pickup, date.fromisoformat(day), owner_fault=case.respondent_id == pickup.owner_id
            )


def _set_attendance(actor: Actor, case: Objection, ruling: Ruling) -> None:
    with pickups.changing(actor, case.subject) as pickup:
        set_attendance(actor, pickup, case.came_on)


EFFECTS.update({Kind.BLAME: _move_blame, Kind.ATTENDANCE: _set_attendance})
