"""What a suspension stops at the gate, in an issue of warrants, and as margin."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_OWNER
from receipts.gate.announcing import announce_arrivals
from receipts.gate.models import Visit
from receipts.gate.services import come_in, let_in
from receipts.issues import from_factory, from_warehouse, steps
from receipts.issues.models import Issue
from receipts.loose.stock import LOOSE
from receipts.margin import services as margin
from receipts.margin.models import Lodgement
from receipts.warrants.models import State, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import guarding
from toolkit.actions.remedies import ENDS_A_REQUEST
from toolkit.actors import Actor
from warehouses.declarations.models import Declaration
from warehouses.pieces.models import Piece
from warehouses.suspensions.bars import require_running, stopping
from warehouses.suspensions.models import Stop, Suspension
from warehouses.suspensions.services import AFFECTED


@guarding(announce_arrivals)
def _no_trucks_announced(actor: Actor, declaration: Declaration) -> None:
    require_running(Stop.INTAKE, declaration.facility_id, declaration.product)


@guarding(let_in, come_in)
def _only_trucks_that_collect(actor: Actor, visit: Visit) -> None:
    if visit.declaration_id:
        require_running(Stop.INTAKE, visit.facility_id, visit.product)


@guarding(
    from_warehouse.apply_for_warrants,
    from_warehouse.apply_on_declaration,
    from_factory.apply_to_issue,
    steps.approve,
    steps.issue_warrants,
)
def _no_new_warrants(actor: Actor, subject: Any) -> None:
    require_running(Stop.ISSUE, subject.facility_id, subject.product)


@guarding(margin.lodge, margin.accept)
def _no_margin_that_could_not_be_delivered(actor: Actor, lodgement: Lodgement) -> None:
    require_running(Stop.DELIVERY, lodgement.facility_id, lodgement.product, "warrants")


def _is_held_up(actor: Actor, issue: Issue) -> None:
    if not stopping(Stop.ISSUE, issue.facility_id, issue.product):
        raise Refusal(Phrase("No suspension holds this up."))


@steps.issues.action(
    _("Give up the application"),
    name="give-up",
    done=_("Given up during a suspension"),
    by=THE_OWNER,
    states=steps.UNISSUED,
    check=_is_held_up,
    danger=True,
    help=_("Goods that were set aside for these warrants are free again, and you can take them away."),
    remedy=ENDS_A_REQUEST,
)
def give_up(actor: Actor, issue: Issue) -> None:
    steps.abandon(actor, issue, Issue.State.WITHDRAWN)
    notify([issue.facility.operator_id], issue, Phrase("The application for warrants was withdrawn."))


def _with_goods_there(suspension: Suspension) -> Iterator[int | None]:
    """Holders, the banks and buyers who have a claim, and the owners of goods that have no warrant yet."""
    warrants = Warrant.objects.filter(suspension.reach, ~Q(state=State.CANCELLED))
    for pair in warrants.values_list("holder", "claimant").distinct():
        yield from pair
    yield from Piece.objects.filter(suspension.reach, LOOSE).values_list("owner", flat=True).distinct()
    yield from Issue.objects.filter(suspension.reach, state__in=Issue.OPEN).values_list("owner", flat=True)


AFFECTED.append(_with_goods_there)
