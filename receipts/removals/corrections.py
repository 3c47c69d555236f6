"""Putting a load of loose goods right, and paying back the storage of a delay."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.db.models import Min, QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, party
from receipts.outbound.contesting import FactsForm, require_day_since
from receipts.outbound.corrections import require_unsettled
from receipts.outbound.delay import Stored, refund_for_delay
from receipts.outbound.password import cancel_password
from receipts.removals.loading import charge_handling, loads, pieces_on, still_here
from receipts.removals.models import Removal, RemovalLoad
from receipts.removals.services import State, removals
from receipts.storage.accrual import storage_tariffs
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import DayField, ReasonForm
from toolkit.timeline import record
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField, find_pieces
from warehouses.pieces.stock import require_nowhere_else
from warehouses.tariffs.models import FeeKind
from warehouses.transport import TruckForm

LEFT = (RemovalLoad.State.LEFT,)
BY_EITHER_SIDE: dict[str, Any] = {
    "by": party(Phrase("the owner or its member"), "removal__owner") | THE_FACILITY | EXCHANGE,
    "states": LEFT,
    "part_of": lambda load: load.removal,
}


def _put_back(actor: Actor, removal: Removal, load: RemovalLoad, pieces: QuerySet[Piece]) -> None:
    require_nowhere_else(list(pieces))
    record(actor, load, _("Put back into stock"), [(_("Pieces"), ", ".join(map(str, pieces)))])
    lines = load.lines.filter(piece__in=pieces)
    if removal.state == State.CALLED_OFF:
        pieces.update(in_stock=True, left_on=None, claim_key="")
        lines.delete()
    else:
        pieces.update(in_stock=True, left_on=None)
        lines.update(load=None)


def _restate(actor: Actor, removal: Removal, news: Phrase) -> None:
    if removal.state in Removal.OPEN and not removal.held.exists():
        removal.state = State.COMPLETED
    elif removal.state == State.COMPLETED and removal.held.exists():
        # The collector's check ended with the case, so it is made again.
        removal.state = State.APPLIED
    charge_handling(actor, removal)
    record(actor, removal, news)


def _undo(actor: Actor, load: RemovalLoad, reason: str, *, contested: bool) -> Phrase:
    news = Phrase("%(load)s was voided: %(reason)s", load=load, reason=reason)
    with removals.changing(actor, load.removal) as removal:
        lock_one(removal.facility)
        if contested and removal.state == State.COMPLETED:
            cancel_password(removal)
        _put_back(actor, removal, load, pieces_on(load))
        load.state = RemovalLoad.State.VOID
        _restate(actor, removal, news)
    return news


@loads.action(
    _("Void the load"),
    done=_("Load voided"),
    by=THE_FACILITY,
    states=LEFT,
    form=ReasonForm,
    check=require_unsettled,
    danger=True,
    help=_("Only for goods that never left: they go back into stock. The owner is told."),
    remedy=put_right_by("removals/load", "removals/refund-storage"),
)
def void(actor: Actor, load: RemovalLoad, *, reason: str) -> None:
    notify([load.removal.owner_id], load.removal, _undo(actor, load, reason, contested=False))


@correction(
    loads,
    _("Say that it never left"),
    name="strike-out",
    danger=True,
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "removals/load"),
    **BY_EITHER_SIDE,
)
def strike_out(actor: Actor, load: RemovalLoad, asked: Correction) -> None:
    _undo(actor, load, asked.reason, contested=True)


class AmendmentForm(FactsForm, TruckForm):
    field_order = ("day", "remove", "add")

    day = DayField(label=_("Left on"), required=False)
    driver = forms.CharField(label=_("Driver"), max_length=60, required=False)
    remove = PieceNamesField(label=_("Pieces that were not on it"), required=False, help_text="")
    add = PieceNamesField(label=_("Pieces that were left out"), required=False, help_text="")


@correction(
    loads,
    _("Ask for a correction"),
    name="amend",
    form=AmendmentForm,
    help=_("Fill in only what was wrong. The other side agrees, or the exchange decides."),
    **BY_EITHER_SIDE,
)
def amend(
    actor: Actor,
    load: RemovalLoad,
    asked: Correction,
    *,
    remove: Sequence[str] = (),
    add: Sequence[str] = (),
    **given: Any,
) -> None:
    facts = {name: value for name, value in given.items() if value and value != getattr(load, name)}
    if not (facts or remove or add):
        raise Refusal(Phrase("That is what is recorded."))
    for name, value in facts.items():
        setattr(load, name, value)
    refuse_if_any(load.ticket_problems())
    with removals.changing(actor, load.removal) as removal:
        require_day_since(actor, removal.opened_on, load.day)
        lock_one(removal.facility)
        wrong = [piece.pk for piece in find_pieces(remove, pieces_on(load), field="remove")]
        if add:
            removal.lines.filter(piece__in=still_here(removal, add, "add")).update(load=load)
        if wrong:
            _put_back(actor, removal, load, Piece.objects.filter(pk__in=wrong))
        if not pieces_on(load).update(in_stock=False, left_on=load.day):
            raise Refusal(Phrase("Nothing would be left on the load. Void it instead."), field="remove")
        load.weight = pieces_on(load).aggregate(total=Sum("weight"))["total"]
        load.save()
        _restate(actor, removal, Phrase("%(load)s was corrected: %(reason)s", load=load, reason=asked.reason))


def _lying_loose(actor: Actor, removal: Removal, first: date, last: date) -> Iterator[Stored]:
    schedule = storage_tariffs(actor.day)
    stays = removal.lines.values_list("piece__stocked_on", "piece__left_on").annotate(Sum("piece__weight"))
    for came, left, weight in stays:
        if came and (start := max(first, came)) <= (end := min(last, left or last)):
            for span in schedule.spans(
                FeeKind.LOOSE_STORAGE, removal.product, removal.facility_id, start, end
            ):
                yield *span, weight


def _first_asked_on(removal: Removal) -> date:
    """A warehouse can call a removal off, so a delay may have begun under an earlier one."""
    alike = Removal.objects.filter(
        owner=removal.owner_id, facility=removal.facility_id, product=removal.product
    )
    return alike.aggregate(day=Min("opened_on"))["day"]


refund_storage = refund_for_delay(removals, _lying_loose, _first_asked_on)
