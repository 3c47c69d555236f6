"""A warehouse moves loose goods to another slot."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY, Role, role
from exchange.products import ProductField
from receipts.loose.stock import FREE, find_free
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.db.locking import lock_one
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import RecordField
from toolkit.timeline import Event
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField
from warehouses.pieces.services import pieces as process
from warehouses.pieces.slots import placing_problems


class MoveForm(ActionForm):
    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    product = ProductField(required=False)
    pieces = PieceNamesField(required=False)
    from_slot = forms.CharField(label=_("Or all the free loose goods in slot"), max_length=40, required=False)
    slot = forms.CharField(label=_("To slot"), max_length=40)

    def prepare(self) -> None:
        self.choices_of("facility").narrow(operator=self.actor.party_id)


@process.start(
    _("Move loose goods"),
    name="move-loose",
    done=_("Moved"),
    by=role(Phrase("warehouse staff"), Role.WAREHOUSE),
    form=MoveForm,
    remedy=DO_IT_AGAIN,
    help=_("For pieces under no warrant. Each one's timeline keeps the move."),
)
def move_loose(
    actor: Actor,
    *,
    facility: Facility,
    slot: str,
    product: str = "",
    pieces: Sequence[str] = (),
    from_slot: str = "",
) -> Reply:
    THE_FACILITY.require(actor, Piece(facility=facility))
    here = Piece.objects.filter(facility=lock_one(facility), in_stock=True)
    here = here.filter(product=product) if product else here
    if pieces:
        found = _named(here, pieces, from_slot)
        chosen = here.filter(pk__in=[piece.pk for piece in found])
    else:
        chosen = _all_of_a_slot(here, from_slot)
    chosen = chosen.exclude(slot=slot)
    if not (moving := list(chosen.order_by("pk"))):
        raise Refusal(Phrase("These goods are in %(slot)s already.", slot=slot), field="slot")
    refuse_if_any(_room_problems(actor, facility, slot, moving, chosen))
    chosen.update(slot=slot)
    insert_rows(
        Event(
            **about(piece),
            day=actor.day,
            user=actor.user,
            text=Phrase("Moved from %(old)s to %(new)s", old=piece.slot or "—", new=slot),
        )
        for piece in moving
    )
    message = Phrase("Pieces moved to %(slot)s: %(count)s", slot=slot, count=len(moving))
    return Reply(message=message, data={"moved": len(moving), "slot": slot})


def _named(here: QuerySet[Piece], names: Sequence[str], from_slot: str) -> list[Piece]:
    if from_slot:
        raise Refusal(Phrase("Name pieces or a slot to move them from, but not both."), field="from_slot")
    return find_free(names, here)


def _all_of_a_slot(here: QuerySet[Piece], from_slot: str) -> QuerySet[Piece]:
    if not from_slot:
        raise Refusal(Phrase("Name pieces or a slot to move them from, but not both."), field="pieces")
    free = here.filter(FREE, slot=from_slot)
    if not free.exists():
        raise Refusal(Phrase("Slot %(slot)s holds no free loose goods.", slot=from_slot), field="from_slot")
    return free


def _room_problems(
    actor: Actor, facility: Facility, slot: str, moving: Sequence[Piece], chosen: QuerySet[Piece]
) -> Iterator[Problem]:
    weights: dict[str, Decimal] = defaultdict(Decimal)
    for piece in moving:
        weights[piece.product] += piece.weight
    for product, weight in weights.items():
        yield from placing_problems(facility, rulebook_for(product, actor.day), slot, weight, moving=chosen)
