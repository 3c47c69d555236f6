"""Goods whose warrants have expired leave the tanks that are kept for delivery."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django import forms
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import in_place_of
from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.notices.services import notice, send
from exchange.participants.access import THE_FACILITY
from receipts.tanks.models import SpotMove
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State as WarrantState
from receipts.warrants.models import Warrant
from rulebook.catalog import product_codes, rulebook_for
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor
from toolkit.db.locking import lock, lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from warehouses.liquids.tanks import Filling, filling_problems

State = SpotMove.State
spot_moves = Process(SpotMove, ends=(State.MOVED, State.NEEDLESS))


@nightly
@transaction.atomic
def list_expired_goods(actor: Actor) -> None:
    """Runs after the night's expiries, and also finds warrants that were moved in as expired."""
    books = (rulebook_for(code, actor.day) for code in product_codes())
    products = [book.code for book in books if book.liquid and book.liquid.expired_goods_change_tank]
    unlisted = Warrant.objects.filter(
        product__in=products, state=WarrantState.SPOT, valid_through__lte=actor.day, spot_moves=None
    )
    # Read again under the locks, since another worker may have listed them meanwhile.
    if lock(unlisted):
        _open_moves(actor, unlisted)
    for found in SpotMove.objects.filter(state=State.DUE).exclude(warrants__state=WarrantState.SPOT):
        with spot_moves.changing(actor, found) as move:
            if move.state == State.DUE:
                move.state = State.NEEDLESS
                record(actor, move, _("Nothing left to move"))


def _open_moves(actor: Actor, warrants: QuerySet[Warrant]) -> None:
    tanks = defaultdict(list)
    for warrant in warrants.order_by("pk"):
        tanks[warrant.facility_id, warrant.product, warrant.slot].append(warrant)
    for (facility_id, product, tank), some in tanks.items():
        quantity = sum(warrant.quantity for warrant in some)
        move = SpotMove(
            facility_id=facility_id, product=product, from_tank=tank, quantity=quantity, opened_on=actor.day
        )
        spot_moves.open(actor, move, _("Expired and turned to spot"))
        move.warrants.add(*some)


class TankForm(ActionForm):
    tank = forms.CharField(
        label=_("Spot tank"),
        max_length=40,
        help_text=_("It may be the same one, if that holds nothing for delivery any more."),
    )


@spot_moves.action(
    _("Record the move"),
    name="move",
    done=_("Moved"),
    by=THE_FACILITY | in_place_of("facility__operator"),
    states=(State.DUE, State.MOVED),
    form=TankForm,
    help=_("The warrants name the new tank. Their holders are told, and any claim stays on the goods."),
    remedy=DO_IT_AGAIN,
)
def record_move(actor: Actor, move: SpotMove, *, tank: str) -> None:
    locked = lock_warrants(actor, move.still_here)
    if not (warrants := [one for one in locked if one.state == WarrantState.SPOT]):
        raise Refusal(Phrase("These goods have all left."))
    book, fillings = (
        rulebook_for(move.product, actor.day),
        {Filling(tank, one.producer, True) for one in warrants},
    )
    refuse_if_any(
        replace(problem, field="tank")
        for problem in filling_problems(
            book, lock_one(move.facility), fillings, moving=[one.pk for one in warrants]
        )
    )
    journal.move(actor, warrants, Phrase("Moved to spot tank %(tank)s", tank=tank), move, slot=tank)
    move.state, move.tank, move.moved_on = State.MOVED, tank, actor.day
    _tell_holders(warrants, tank)


def _tell_holders(warrants: Sequence[Warrant], tank: str) -> None:
    concerned = defaultdict(list)
    for warrant in warrants:
        for party in {warrant.holder_id, warrant.claimant_id or warrant.holder_id}:
            concerned[party].append(warrant)
    send(
        notice(
            party,
            some[0],
            Phrase("Now in spot tank %(tank)s: %(warrants)s", tank=tank, warrants=name_some(some)),
        )
        for party, some in sorted(concerned.items())
    )


@spot_moves.waits
def _waits(move: SpotMove) -> Iterator[Wait]:
    if move.state == State.DUE:
        label = _("Move the expired goods to a spot tank")
        yield Wait(label, move.facility.operator_id, TO_DO_THE_WORK, record_move, otherwise=("move",))
