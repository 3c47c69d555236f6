"""An EFP against documents other than warrants. The portal holds none of those, so approval ends it."""

from collections.abc import Iterator
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.efp import terms
from delivery.efp.models import DocumentEfp
from delivery.efp.services import HIGHEST_PRICE, THE_BUYER, THE_SELLER
from delivery.positions.words import MAX_LOTS
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, EXCHANGE, HOLDING_ROLES
from exchange.participants.forms import CounterpartyField, PartyField
from exchange.participants.models import Participant
from rulebook.contracts import Contract
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, ReasonForm
from toolkit.timeline import record
from toolkit.wording import Text

State = DocumentEfp.State
document_efps = Process(DocumentEfp, ends=[state for state in State if state not in DocumentEfp.UNAPPROVED])


class ApplicationForm(ActionForm):
    owner = PartyField(*HOLDING_ROLES, label=_("Seller"), required=False, help_text=_("Blank for yourself."))
    buyer = CounterpartyField(*HOLDING_ROLES, label=_("Buyer"))
    contract = forms.CharField(label=_("Contract"), max_length=8)
    lots = forms.IntegerField(label=_("Lots"), min_value=1, max_value=MAX_LOTS)
    price = MoneyField(label=_("Agreed price a unit (CNY)"), max_value=HIGHEST_PRICE)
    goods = forms.CharField(
        label=_("Goods"), max_length=200, help_text=_("The same as the contract's, or like them.")
    )
    documents = forms.CharField(
        label=_("Delivery documents"), max_length=200, help_text=_("Their kind, issuer and numbers.")
    )


@document_efps.start(
    _("Apply for an EFP without warrants"),
    done=_("The seller applied"),
    by=ANY_HOLDER,
    form=ApplicationForm,
    help=_("The two sides exchange the documents and the money themselves."),
    remedy=put_right_by("withdraw"),
)
def apply(
    actor: Actor,
    *,
    buyer: Participant,
    contract: str,
    lots: int,
    price: Decimal,
    goods: str,
    documents: str,
    owner: Participant | None = None,
) -> DocumentEfp:
    parsed = Contract.parse(contract)
    efp = DocumentEfp(
        product=parsed.product,
        contract=parsed.code,
        opened_on=actor.day,
        owner=owner or Participant.objects.get(pk=actor.party_id or 0),
        buyer=buyer,
        lots=lots,
        price=price,
        goods=goods,
        documents=documents,
    )
    THE_SELLER.require(actor, efp)
    book = efp.book
    if not book.settlement.efp_of_documents:
        message = Phrase(
            "The rulebook of %(product)s provides for no EFP without warrants.", product=book.code
        )
        raise Refusal(message, field="contract", citation=book.cite(book.contract.delivery))
    if efp.owner == buyer:
        raise Refusal(Phrase("The buyer must be another party."), field="buyer")
    refuse_if_any(
        [*terms.application_problems(efp, actor.day), *terms.side_problems(efp, actor.day, "owner")]
    )
    _require_no_twin(efp)
    efp.quantity = lots * book.contract.lot.quantity
    efp.save()
    return efp


def _require_no_twin(efp: DocumentEfp) -> None:
    """No warrant is claimed here, so nothing else stops an application that is sent twice."""
    lock(Participant.objects.filter(pk__in=efp.parties))
    same = {name: getattr(efp, name) for name in ("owner", "buyer", "contract", "lots", "documents")}
    if twin := DocumentEfp.objects.filter(
        **same, state__in=(*DocumentEfp.UNAPPROVED, State.APPROVED)
    ).first():
        message = Phrase("%(efp)s is already for these lots and documents.", efp=twin)
        raise Refusal(message, field="documents")


def _move_on(efp: DocumentEfp, state: str, news: Text) -> None:
    efp.state = state
    notify(efp.parties, efp, news)


@document_efps.action(
    _("Join the application"),
    done=_("The buyer applied"),
    by=THE_BUYER,
    states=(State.OFFERED,),
    remedy=put_right_by("withdraw", "reject"),
)
def join(actor: Actor, efp: DocumentEfp) -> None:
    efp.applied_on = actor.day
    _move_on(efp, State.APPLIED, _("The buyer has joined the application."))


@document_efps.action(
    _("Approve"),
    done=_("Approved"),
    by=EXCHANGE,
    states=(State.APPLIED,),
    help=_("Neither side can withdraw after this. Close their positions in the trading system."),
    remedy=put_right_by("reject"),
)
def approve(actor: Actor, efp: DocumentEfp) -> None:
    # Two approvals must not close the same lots.
    lock(Participant.objects.filter(pk__in=efp.parties))
    refuse_if_any([*terms.side_problems(efp, actor.day, None), *terms.position_problems(efp)])
    efp.approved_on = actor.day
    _move_on(efp, State.APPROVED, _("The exchange approved the EFP."))


@document_efps.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=(*DocumentEfp.UNAPPROVED, State.APPROVED),
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, efp: DocumentEfp, *, reason: str) -> None:
    _move_on(efp, State.REJECTED, Phrase("EFP rejected: %(reason)s", reason=reason))


@document_efps.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_SELLER | THE_BUYER,
    states=DocumentEfp.UNAPPROVED,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, efp: DocumentEfp) -> None:
    _move_on(efp, State.WITHDRAWN, _("EFP withdrawn"))


def _run_out(actor: Actor, efp: DocumentEfp) -> None:
    record(actor, efp, _("The EFP ran out"))
    _move_on(efp, State.LAPSED, _("The EFP ran out"))


@document_efps.waits
def _waits(efp: DocumentEfp) -> Iterator[Wait]:
    if efp.state == State.OFFERED:
        yield Wait(_("Answer the offer of an EFP"), efp.buyer_id, terms.last_day(efp), join, _run_out)
    elif efp.state == State.APPLIED:
        yield Wait(_("Decide on the EFP"), None, terms.last_day(efp), approve, _run_out)
