"""When a declaration has made all its warrants, and its leftovers stay in stock for a later one."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DO_THE_WORK
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.forms.selection import name_some
from warehouses.cutting.proposals import UNLISTED, propose
from warehouses.cutting.stock import loose_pieces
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


WARRANTS_TO_COME.append(_warrants_to_come)


def _nothing_is_under_way(actor: Actor, declaration: Declaration) -> None:
    if declaration.applied:
        raise Refusal(Phrase("An issue of warrants is still open."))
    if declaration.open_through and not ITS_MEMBER.includes(actor, declaration):
        message = Phrase(
            "It stays open through %(day)s, for goods to be logged.", day=declaration.open_through
        )
        raise Refusal(message)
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
    by=ITS_MEMBER | THE_WAREHOUSE,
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
