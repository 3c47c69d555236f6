"""When a declaration has made all its warrants, and its leftovers stay in stock for a later one."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE, TO_DO_THE_WORK
from exchange.participants.access import is_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from toolkit.forms.selection import name_some
from warehouses.cutting.proposals import UNLISTED, propose
from warehouses.cutting.stock import loose_pieces
from warehouses.declarations.deposits import is_in_doubt
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import (
    ITS_MEMBER,
    WARRANTS_TO_COME,
    completed,
    declarations,
    finish,
    finish_if_done,
    revived,
)
from warehouses.inspections.models import Inspection, Purpose
from warehouses.intake.models import Arrival
from warehouses.intake.process import THE_WAREHOUSE, arrivals

State = Declaration.State


def _warrants_to_come(declaration: Declaration, day: date) -> bool:
    if declaration.applied or declaration.open_through or declaration.arrivals.filter(UNLISTED).exists():
        return True
    last_day = declaration.valid_through
    if declaration.arrived and not declaration.warranted and last_day and day < last_day.value:
        # Nothing has come of it yet, so the intake may have been closed by mistake.
        return True
    if not loose_pieces(declaration).exists():
        return False
    proposal = propose(declaration, day)
    # A lot that has failed may pass when it is inspected again.
    return bool(proposal.cuts or proposal.has_failed_goods)


WARRANTS_TO_COME.extend((_warrants_to_come, lambda declaration, day: is_in_doubt(declaration)))
THE_JUDGE = Who(
    Phrase("exchange staff, if goods are missing from the books"),
    lambda actor, declaration: is_exchange(actor) and is_in_doubt(declaration),
)


def _require_accounted_for(actor: Actor, declaration: Declaration) -> None:
    if declaration.open_through and actor.day <= declaration.open_through:
        message = Phrase(
            "It stays open through %(day)s, for goods to be logged.", day=declaration.open_through
        )
        raise Refusal(message)
    if is_in_doubt(declaration) and not is_exchange(actor):
        raise Refusal(
            Phrase("Goods are missing from the books, so only the member or the exchange can end it.")
        )


def _nothing_is_under_way(actor: Actor, declaration: Declaration) -> None:
    if declaration.applied:
        raise Refusal(Phrase("An issue of warrants is still open."))
    if not ITS_MEMBER.includes(actor, declaration):
        _require_accounted_for(actor, declaration)
    awaited = Inspection.objects.filter(**about(declaration), state__in=Inspection.UNREPORTED)
    if (report := awaited.filter(purpose=Purpose.INTAKE).first()) and not ITS_MEMBER.includes(
        actor, declaration
    ):
        raise Refusal(Phrase("%(inspection)s still waits for its report.", inspection=report))
    if unsettled := list(declaration.arrivals.filter(UNLISTED).order_by("pk")):
        message = Phrase(
            "These are neither in stock nor voided yet: %(trucks)s.", trucks=name_some(unsettled)
        )
        raise Refusal(message)


@declarations.action(
    _("Make no more warrants"),
    name="finish",
    done=_("No more warrants will be made"),
    by=ITS_MEMBER | THE_WAREHOUSE | THE_JUDGE,
    states=(State.RECEIVED,),
    check=_nothing_is_under_way,
    danger=True,
    help=_(
        "This ends the declaration and settles its deposit. Its loose goods stay in stock, "
        "and can go under warrants with a later declaration."
    ),
    remedy=put_right_by("reopen-intake", "reopen"),
)
def make_no_more(actor: Actor, declaration: Declaration) -> None:
    if not ITS_MEMBER.includes(actor, declaration) and (count := propose(declaration, actor.day).count):
        raise Refusal(
            Phrase("Warrants that can still be made: %(count)s. Only the member can forgo them.", count=count)
        )
    finish(actor, declaration)


@receiver(completed)
def leave_in_stock(actor: Actor, declaration: Declaration, **_signal: Any) -> None:
    for given in declaration.arrivals.filter(state=Arrival.State.LOGGED):
        with arrivals.changing(actor, given) as truck:
            truck.state = Arrival.State.STOCKED


@receiver(revived)
def take_up_again(actor: Actor, declaration: Declaration, **_signal: Any) -> None:
    for given in declaration.arrivals.filter(state=Arrival.State.STOCKED):
        with arrivals.changing(actor, given) as truck:
            truck.state = Arrival.State.LOGGED


@declarations.waits
def _cutting(declaration: Declaration) -> Iterator[Wait]:
    """An open issue, and a truck that makes its own warrants, have waits of their own."""
    if declaration.state != State.RECEIVED or declaration.open_through:
        return
    yield Wait(None, due=declaration.valid_through, then=finish_if_done)
    by_itself = Q(sole=True) & (Q(groups__isnull=False) | ~Q(listing=Arrival.Listing.COMMITTED))
    if not (
        declaration.applied or declaration.arrivals.filter(by_itself, state=Arrival.State.LOGGED).exists()
    ):
        yield Wait(
            _("Make the warrants from the goods that have come"),
            declaration.facility.operator_id,
            TO_DO_THE_WORK,
            otherwise=("apply-for-warrants", "finish"),
        )


@declarations.waits
def _missing_goods(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state != State.RECEIVED or not is_in_doubt(declaration):
        return
    label = _("Goods are missing from the books: contest that, or end the declaration")
    last_day, ways = declaration.open_through, ("finish", "contest-deposit", "log-arrival")
    yield Wait(label, declaration.owner_id, last_day or TO_ANSWER, otherwise=ways)
    due = calendar().add_working_days(last_day, TO_DECIDE.working_days) if last_day else TO_DECIDE
    yield Wait(_("Decide on the goods that are missing from the books"), None, due, otherwise=LAST_RESORT)
