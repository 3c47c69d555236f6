"""An expired factory warrant is still a debt. It ends by agreement, or as the exchange decides (R25)."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DECIDE, TO_DO_THE_WORK
from exchange.ledger.models import ZERO
from exchange.participants.access import EXCHANGE, THE_OWNER
from receipts.agreements.consent import EITHER_SIDE, answer_due, propose
from receipts.agreements.decisions import ask_exchange, refer
from receipts.agreements.filed import agreed_terms, file_agreement
from receipts.agreements.hearing import StatementForm
from receipts.agreements.lots import close, lots
from receipts.agreements.models import Agreement, ExpiredLot, Hearing
from receipts.agreements.negotiated import propose_negotiated_pickup
from receipts.pickups.application import lodge, pickups
from receipts.pickups.models import Pickup
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.numbers import as_ranges
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.waits import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, NoteField
from toolkit.forms.uploads import UploadField
from toolkit.timeline import record
from toolkit.web.links import PageLink, links_on
from toolkit.web.resources import action_url

State = ExpiredLot.State


def _open_pickup(actor: Actor, lot: ExpiredLot) -> Pickup:
    """It holds the warrants while their end is settled. Its one day is the last for an answer."""
    warrants = lock_warrants(actor, lot.warrants)
    if not warrants:
        raise Refusal(Phrase("None of its warrants is free any more."))
    pickup = Pickup(
        owner=lot.owner,
        facility=lot.facility,
        product=lot.product,
        quantity=sum(warrant.quantity for warrant in warrants),
        method=Pickup.Method.ROAD,
        collector_id="",
    )
    plan = [{"day": answer_due(actor.day), "quantity": pickup.quantity}]
    lodge(actor, pickup, warrants, plan, spot_too=True)
    record(actor, pickup, Phrase("Opened to settle %(lot)s", lot=lot))
    record(actor, lot, Phrase("Taken up in %(pickup)s", pickup=pickup))
    close(actor, lot)
    return pickup


class ExpiredAgreementForm(ActionForm):
    terms = NoteField(label=_("Terms"))
    document = UploadField(label=_("Signed agreement"))
    termination_refund = MoneyField(label=_("Refund, from the factory (CNY)"), min_value=ZERO)
    late_fee = MoneyField(label=_("Late fee, from the owner (CNY)"), min_value=ZERO, initial=ZERO)


@lots.action(
    file_agreement.label,
    name="file-agreement",
    done=_("Agreement proposed"),
    by=EITHER_SIDE,
    states=ExpiredLot.PENDING,
    form=ExpiredAgreementForm,
    help=_("Once the other side consents, the warrants are cancelled. If it does not, the exchange decides."),
    remedy=file_agreement.remedy,
)
def settle_by_agreement(
    actor: Actor, lot: ExpiredLot, *, terms: str, document: Any, **amounts: Decimal
) -> Agreement:
    pickup = _open_pickup(actor, lot)
    agreed = agreed_terms(pickup, Agreement.Ending.CANCEL, amounts)
    agreement = propose(actor, pickup, Agreement.Kind.EXPIRED, terms=terms, document=document, **agreed)
    pickups.refresh(pickup, actor.day)
    return agreement


@lots.action(
    ask_exchange.label,
    name="ask-exchange",
    done=_("Referred to the exchange"),
    by=EITHER_SIDE | EXCHANGE,
    states=ExpiredLot.PENDING,
    form=StatementForm,
    help=_("A pickup is opened to hold the warrants. The exchange hears both sides, and decides on it."),
    remedy=ask_exchange.remedy,
)
def refer_lot(actor: Actor, lot: ExpiredLot, *, statement: str, evidence: Sequence[Any] = ()) -> Hearing:
    pickup = _open_pickup(actor, lot)
    hearing = refer(actor, pickup, statement, evidence, opened_pickup=True)
    pickups.refresh(pickup, actor.day)
    return hearing


@links_on(ExpiredLot)
def _negotiate(actor: Actor, lot: ExpiredLot) -> Iterator[PageLink]:
    if lot.state in ExpiredLot.PENDING and THE_OWNER.includes(actor, lot):
        query = urlencode({"warrants": as_ranges(lot.warrants.values_list("number", flat=True))})
        yield propose_negotiated_pickup.label, f"{action_url(propose_negotiated_pickup)}?{query}"


def _leave_to_the_exchange(night: Actor, lot: ExpiredLot) -> None:
    lot.state = State.REFERRED
    record(night, lot, _("No answer came, so the exchange decides."))


@lots.waits
def _waits(lot: ExpiredLot) -> Iterator[Wait]:
    if lot.state == State.OPEN:
        due = calendar().add_working_days(lot.opened_on, TO_DO_THE_WORK.working_days)
        label = _("Propose a negotiated pickup or an agreement for the expired warrants")
        yield Wait(label, lot.owner_id, due, then=_leave_to_the_exchange)
        label = _("Agree with the holder how its expired warrants are to end")
        yield Wait(label, lot.facility.operator_id, due, then=_leave_to_the_exchange)
    elif lot.state == State.REFERRED:
        label = _("Hear both sides on the expired warrants")
        yield Wait(label, None, TO_DECIDE, refer_lot, otherwise=("file-agreement", "ask-exchange"))
