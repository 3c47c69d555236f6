"""The owner's tasks when the factory's word stands against it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from disputes.blame.services import CONTESTABLE, contest_attendance, contest_blame, owner_came_late
from disputes.blame.shipments import deny_shipments, last_day_to_contest
from disputes.objections.models import Objection
from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DECIDE
from receipts.pickups.application import pickups
from receipts.pickups.assessment import logged_shipments
from receipts.pickups.blame import excuses, shortfalls
from receipts.pickups.handover import last_entry_on
from receipts.pickups.models import DayBlame, Pickup
from rulebook.objections import last_day
from rulebook.text import Phrase
from toolkit.actions.waits import Wait, until
from toolkit.actors import current_actor
from toolkit.db.records import about

Kind = Objection.Kind


@pickups.waits
def _tasks(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state in CONTESTABLE:
        yield from _checking_the_loads(pickup)
        if not pickup.refund_agreed:
            yield from _answering_excuses(pickup)
            yield from _proving_attendance(pickup)


def _checking_the_loads(pickup: Pickup) -> list[Wait]:
    loads = logged_shipments(pickup)
    if not loads or not (entered := last_entry_on(pickup)):
        return []
    label = Phrase(
        "Check the %(quantity)s t logged as shipped, and contest what is wrong",
        quantity=sum((load.quantity for load in loads), Decimal(0)),
    )
    # While goods are still leaving, the day is the earliest on which the period could end.
    due = last_day_to_contest(pickup) or last_day(pickup.book, calendar(), Kind.FACTORY, entered)
    return until(label, pickup.owner_id, due, deny_shipments)


def _answering_excuses(pickup: Pickup) -> list[Wait]:
    if not (recorded := excuses(pickup)):
        return []
    cases, short = _cases(pickup, Kind.BLAME), shortfalls(current_actor(), pickup)
    unanswered = [
        one for one in recorded if one.day in short and not any(_answers(case, one) for case in cases)
    ]
    if not unanswered:
        return []
    label = Phrase(
        "Contest the blame for %(days)s, unless the shortfall was your fault",
        days=", ".join(str(one.day) for one in unanswered),
    )
    # A change to the shipments can bare an excuse that had no effect until then.
    news = (*(one.recorded_on for one in unanswered), last_entry_on(pickup))
    due = max([pickup.window_end.value, *(_time_to_decide(day) for day in news if day)])
    return until(label, pickup.owner_id, due, contest_blame)


def _answers(case: Objection, excuse: DayBlame) -> bool:
    """A dispute that had ended does not answer an excuse that was taken back and recorded again."""
    return str(excuse.day) in case.days and (case.closed_on or date.max) > (excuse.recorded_on or date.min)


def _proving_attendance(pickup: Pickup) -> list[Wait]:
    lost_on = pickup.attendance_lost_on
    if not lost_on or current_actor().first_open_day <= pickup.pickup_day or lost_on < pickup.pickup_day:
        return []
    if not owner_came_late(pickup):
        return []
    if any(case.opened_on >= lost_on for case in _cases(pickup, Kind.ATTENDANCE)):
        return []
    label = Phrase(
        "No load proves any more that you came on %(day)s. Contest the attendance if you did",
        day=pickup.pickup_day,
    )
    due = max(pickup.window_end.value, _time_to_decide(lost_on))
    return until(label, pickup.owner_id, due, contest_attendance)


def _cases(pickup: Pickup, kind: str) -> list[Objection]:
    filed = Objection.objects.filter(**about(pickup), kind=kind, claimant=pickup.owner_id)
    return list(filed.exclude(state=Objection.State.WITHDRAWN))


def _time_to_decide(start: date) -> date:
    return calendar().add_working_days(start, TO_DECIDE.working_days)
