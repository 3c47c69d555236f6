"""An owner who holds an approval when its warehouse is suspended loses neither its deposit nor its days."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver

from exchange.calendar.current import calendar
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.timeline import record
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, revived, tell
from warehouses.intake.models import Arrival
from warehouses.suspended.models import Interruption, SparedDeposit
from warehouses.suspensions.bars import stopping
from warehouses.suspensions.models import Stop, Suspension
from warehouses.suspensions.services import AFFECTED, imposed, lifted

State = Declaration.State
KEPT_AHEAD = 30 * DAY


def _open_under(suspension: Suspension) -> QuerySet[Declaration]:
    return Declaration.objects.filter(suspension.reach).exclude(state__in=Declaration.ENDED).order_by("pk")


AFFECTED.append(lambda suspension: _open_under(suspension).values_list("owner", flat=True))


def _last_day(declaration: Declaration) -> date:
    assert declaration.valid_through
    return declaration.valid_through.value


def _announce(actor: Actor, declaration: Declaration, text: Phrase) -> None:
    record(actor, declaration, text)
    tell(declaration, text)


@receiver(imposed)
def shelter_approvals(actor: Actor, suspension: Suspension, **_signal: Any) -> None:
    """Undecided ones are locked too, since one may be being approved at this moment."""
    for given in _open_under(suspension):
        with declarations.changing(actor, given) as declaration:
            _shelter(actor, declaration, suspension)


@receiver(revived)
def shelter_a_reopened_one(actor: Actor, declaration: Declaration, **_signal: Any) -> None:
    if suspension := stopping(Stop.INTAKE, declaration.facility_id, declaration.product):
        _shelter(actor, declaration, suspension)


def _shelter(actor: Actor, declaration: Declaration, suspension: Suspension) -> None:
    """A closed intake counts too: the warehouse may have closed it, and the member could have reopened it."""
    is_short = declaration.arrived < declaration.quantity
    if declaration.state in Declaration.ENDED or not declaration.approval_runs(actor.day):
        return
    if declaration.deposit.value and declaration.delivered < declaration.quantity:
        SparedDeposit.objects.create(
            declaration=declaration, day=actor.day, found_before=declaration.found_delivered
        )
        declaration.found_delivered = declaration.quantity
        text = Phrase(
            "Because of %(suspension)s, the whole deposit comes back, whether or not the goods come.",
            suspension=suspension,
        )
        _announce(actor, declaration, text)
    may_bring_more = is_short or declaration.state == State.APPROVED
    if Stop.INTAKE in suspension.stops and may_bring_more and not _interruption_of(declaration):
        last_day = _last_day(declaration)
        declaration.extended_through = last_day + KEPT_AHEAD
        declaration.interruptions.create(
            since=actor.day, last_day=last_day, kept_through=declaration.extended_through
        )
        text = Phrase(
            "Send no goods: intake is suspended. The approval stands still, and its last day is provisional."
        )
        _announce(actor, declaration, text)


def _interruption_of(declaration: Declaration) -> Interruption | None:
    return declaration.interruptions.filter(until=None).first() if declaration.extended_through else None


def _keep_ahead(night: Actor, declaration: Declaration) -> None:
    declaration.extended_through = _last_day(declaration) + KEPT_AHEAD
    declaration.interruptions.filter(until=None).update(kept_through=declaration.extended_through)


@declarations.waits
def _standing_still(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state in (State.APPROVED, State.RECEIVED) and _interruption_of(declaration):
        yield Wait(None, due=_last_day(declaration) - DAY, then=_keep_ahead)


@receiver(lifted)
def let_approvals_run(actor: Actor, suspension: Suspension, **_signal: Any) -> None:
    interrupted = Interruption.objects.filter(until=None).values("declaration")
    for given in Declaration.objects.filter(suspension.reach, pk__in=interrupted).order_by("pk"):
        if not stopping(Stop.INTAKE, given.facility_id, given.product):
            with declarations.changing(actor, given) as declaration:
                _run_on(actor, declaration)
                declaration.interruptions.filter(until=None).update(until=actor.day)


@receiver(lifted)
def put_deposits_at_stake_again(actor: Actor, suspension: Suspension, **_signal: Any) -> None:
    """One that is lifted on its first day was a slip, or cost nobody its chance to deliver."""
    if suspension.opened_on != actor.day:
        return
    today = SparedDeposit.objects.filter(day=actor.day, declaration__in=_open_under(suspension))
    text = Phrase("The suspension was lifted on its first day, so the deposit again depends on the goods.")
    for spared in today.select_related("declaration").order_by("declaration"):
        given = spared.declaration
        if not any(stopping(stop, given.facility_id, given.product) for stop in Stop.values):
            with declarations.changing(actor, given) as declaration:
                declaration.found_delivered = spared.found_before
                _announce(actor, declaration, text)
            spared.delete()


def _run_on(actor: Actor, declaration: Declaration) -> None:
    """Both the first and the last day of the suspension are given back."""
    if not (interruption := _interruption_of(declaration)):
        return
    days_lost = actor.day - interruption.since + DAY
    last_day = calendar().working_day_on_or_after(interruption.last_day + days_lost)
    is_provisional = declaration.extended_through == interruption.kept_through
    declaration.extended_through = last_day if is_provisional else max(last_day, _last_day(declaration))
    if declaration.state not in Declaration.ENDED:
        text = Phrase("The approval now runs through %(day)s.", day=declaration.extended_through)
        _announce(actor, declaration, text)


@receiver(post_save, sender=Arrival)
def report_late_entry(instance: Arrival, created: bool, **_signal: Any) -> None:
    """A warehouse could take goods in all the same, and date them before its suspension."""
    if created and (suspension := stopping(Stop.INTAKE, instance.facility_id, instance.product)):
        text = Phrase(
            "Goods of %(day)s were logged while intake is suspended under %(suspension)s.",
            day=instance.arrived_on,
            suspension=suspension,
        )
        notify([the_exchange().pk], instance, text)
