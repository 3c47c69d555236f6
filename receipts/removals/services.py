"""A removal of loose goods, from the owner's order to the check of its collector."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.db.models import Q, TextChoices
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import in_place_of
from exchange.deadlines.periods import TO_ANSWER, TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, HOLDING_ROLES, THE_FACILITY, THE_OWNER
from exchange.participants.forms import OwnPartyField
from exchange.participants.models import Participant
from exchange.products import ProductField
from receipts.loose.stock import FREE, LOOSE, find_free
from receipts.outbound.application import THE_KEEPER, CollectorForm, GateForm
from receipts.outbound.password import challenge_collector, renew_password, require_unlocked
from receipts.removals.briefing import BriefedForm
from receipts.removals.models import Removal, RemovalPiece
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.db.locking import lock_one
from toolkit.db.numbering import assign_numbers
from toolkit.forms.fields import ReasonForm, RecordField
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import PieceNamesField

State = Removal.State
removals = Process(Removal, ends=(State.COMPLETED, State.CALLED_OFF))


class Take(TextChoices):
    NAMED = "named", _("The pieces named below")
    UNDELIVERABLE = "undeliverable", _("All the undeliverable pieces")
    ALL = "all", _("All the free loose goods")


class WhoCollectsForm(CollectorForm):
    method = agent = ship_to = None  # type: ignore[assignment]

    collector = forms.CharField(label=_("Collector"), max_length=60)


class RemovalForm(WhoCollectsForm):
    field_order = ("owner", "facility", "product", "take", "pieces")

    owner = OwnPartyField(*HOLDING_ROLES, label=_("Owner"))
    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    product = ProductField()
    take = forms.ChoiceField(label=_("What to take"), choices=Take, initial=Take.NAMED)
    pieces = PieceNamesField(required=False)

    def prepare(self) -> None:
        self.fields["owner"].initial = self.choices_of("owner").sole_choice()


def _chosen(removal: Removal, take: str, names: Sequence[str]) -> list[Piece]:
    if (take == Take.NAMED) != bool(names):
        raise Refusal(Phrase("Name the pieces, or choose to take all, but not both."), field="pieces")
    here = lock_one(removal.facility).pieces.filter(LOOSE, owner=removal.owner, product=removal.product)
    if names:
        return find_free(names, here)
    free = here.filter(FREE).order_by("pk")
    if found := list(free if take == Take.ALL else free.filter(standing=Piece.Standing.UNDELIVERABLE)):
        return found
    raise Refusal(Phrase("%(owner)s has no such free loose goods here.", owner=removal.owner), field="take")


def _new_password(removal: Any) -> Reply:
    password = renew_password(removal)
    removal.state = State.APPLIED
    message = Phrase("The pickup password of %(outbound)s. Give it only to the collector.", outbound=removal)
    return Reply(removal, message, secret=password)


@removals.start(
    _("Take loose goods away"),
    done=_("Applied for"),
    by=ANY_HOLDER,
    form=RemovalForm,
    remedy=put_right_by("call-off", "change-collector"),
    help=_(
        "The pieces are set aside, so no warrant is cut from them. Inbound and outbound handling are charged "
        "as they leave. The pickup password is shown once."
    ),
)
def apply_for_removal(
    actor: Actor,
    *,
    owner: Participant,
    facility: Facility,
    product: str,
    take: str = Take.NAMED,
    pieces: Sequence[str] = (),
    **collector: str,
) -> Reply:
    removal = Removal(owner=owner, facility=facility, product=product, opened_on=actor.day, **collector)
    THE_OWNER.require(actor, removal)
    chosen = _chosen(removal, take, pieces)
    removal.count, removal.quantity = len(chosen), sum(piece.weight for piece in chosen)
    assign_numbers([removal])
    reply = _new_password(removal)
    removal.save(force_insert=True)
    insert_rows(RemovalPiece(removal=removal, piece=piece) for piece in chosen)
    Piece.objects.filter(pk__in=removal.lines.values("piece")).update(claim_key=removal.number)
    notify([facility.operator_id], removal, _("The owner will take loose goods away."))
    if actor.party_id != owner.pk:
        notify([owner.pk], removal, _("Your member has applied to take your goods out."))
    return reply


class CheckForm(BriefedForm, GateForm):
    pass


@removals.action(
    _("Check the collector"),
    done=_("Password and ID checked"),
    by=THE_KEEPER,
    remedy=put_right_by("reset-password", "call-off"),
    states=(State.APPLIED,),
    form=CheckForm,
    check=lambda _actor, removal: require_unlocked(removal),
    challenge=challenge_collector,
    help=_("The collector types the password. Copy the number from the ID, once you have seen it is theirs."),
)
def check_collector(actor: Actor, removal: Removal, *, password: str, collector_id: str) -> None:
    removal.state = State.VERIFIED


@removals.action(
    _("Reset the pickup password"),
    done=_("Pickup password reset"),
    by=THE_OWNER,
    remedy=DO_IT_AGAIN,
    states=Removal.OPEN,
    help=_("The old password stops working, and nothing more leaves until the collector is checked again."),
)
def reset_password(actor: Actor, removal: Removal) -> Reply:
    return _new_password(removal)


class ChangeForm(WhoCollectsForm):
    def prepare(self) -> None:
        for name in ("collector", "phone"):
            self.fields[name].initial = getattr(self.subject, name)


@removals.action(
    _("Change the collector"),
    done=_("Collector changed"),
    by=THE_OWNER,
    remedy=DO_IT_AGAIN,
    states=Removal.OPEN,
    form=ChangeForm,
    help=_("The new collector gets a new password."),
)
def change_collector(
    actor: Actor, removal: Removal, *, collector: str, collector_id: str, phone: str
) -> Reply:
    removal.collector, removal.collector_id, removal.phone = collector, collector_id, phone
    return _new_password(removal)


@removals.action(
    _("Call off the rest"),
    name="call-off",
    done=_("The rest called off"),
    by=THE_OWNER | THE_FACILITY | in_place_of("owner"),
    remedy=put_right_by("new", "refund-storage"),
    states=Removal.OPEN,
    form=ReasonForm,
    danger=True,
    help=_("The pieces that have not left are free again."),
)
def call_off(actor: Actor, removal: Removal, *, reason: str) -> None:
    lock_one(removal.facility)
    removal.held.update(claim_key="")
    removal.lines.filter(load=None).delete()
    removal.state = State.CALLED_OFF
    others = {removal.owner_id, removal.facility.operator_id} - {actor.party_id}
    notify(others, removal, Phrase("The rest of the removal was called off: %(reason)s", reason=reason))


@removals.waits
def _waits(removal: Removal) -> Iterator[Wait]:
    if removal.state == State.APPLIED and removal.is_locked:
        label = _("Reset the locked pickup password")
        yield Wait(label, removal.owner_id, TO_ANSWER, reset_password, otherwise=("call-off",))
    elif removal.state == State.APPLIED:
        yield Wait(
            _("Send the collector"), removal.owner_id, TO_DO_THE_WORK, quiet=True, otherwise=("call-off",)
        )
        warehouse, label = removal.facility.operator_id, _("Check the collector's password and ID")
        yield Wait(
            label, warehouse, TO_DO_THE_WORK, check_collector, otherwise=("check-collector", "call-off")
        )
