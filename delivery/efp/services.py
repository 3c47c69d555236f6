"""The seller applies, the buyer joins, the exchange approves, and money and warrants change hands."""

from collections.abc import Iterator, Sequence
from datetime import datetime, time
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.efp import terms
from delivery.efp.models import Efp
from delivery.handover.checks import warrant_problems
from delivery.handover.models import Settlement
from delivery.handover.settling import clearer_of, settle
from exchange.participants.access import ANY_HOLDER, EXCHANGE, HOLDING_ROLES, party
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant
from receipts.warrants import claims, endings
from receipts.warrants.models import State as WarrantState
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess
from rulebook.contracts import Contract
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.remedies import ENDS_A_REQUEST, final, put_right_by
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, ReasonForm

State, Route = Efp.State, Efp.Route
efps = ClaimProcess(Efp, ends=[state for state in State if state not in Efp.HOLDING])
TITLE_HAS_PASSED = final(Phrase("Title has passed to the buyer. The price can still be corrected."))
THE_SELLER = party(Phrase("the seller or its member"), "owner")
THE_BUYER = party(Phrase("the buyer or its member"), "buyer")
THE_PAYER = Who(
    Phrase("the buyer's member or exchange staff, where the exchange settles"),
    lambda actor, efp: (
        efp.through_exchange and (EXCHANGE.includes(actor, efp) or actor.party_id == clearer_of(efp.buyer).pk)
    ),
)
THE_PAID_SELLER = Who(
    Phrase("the seller or its member, where the two sides settle"),
    lambda actor, efp: not efp.through_exchange and THE_SELLER.includes(actor, efp),
)
HIGHEST_PRICE = Decimal(10_000_000)


class ApplicationForm(ActionForm):
    warrants = claims.WarrantsField()
    contract = forms.CharField(label=_("Contract"), max_length=8, help_text=_("Such as cu2702."))
    buyer = CounterpartyField(*HOLDING_ROLES, label=_("Buyer"))
    price = MoneyField(
        label=_("Agreed price a unit (CNY)"),
        max_value=HIGHEST_PRICE,
        help_text=_(
            "Premiums are added, and bonded warrants go at the bonded price, where their rulebook says so."
        ),
    )
    route = forms.ChoiceField(label=_("Settled"), choices=Route.choices, initial=Route.EXCHANGE.value)


@efps.start(
    _("Apply for an EFP"),
    done=_("The seller applied"),
    by=ANY_HOLDER,
    form=ApplicationForm,
    remedy=put_right_by("withdraw", "decline"),
)
def apply(
    actor: Actor,
    *,
    warrants: Sequence[Warrant],
    contract: str,
    buyer: Participant,
    price: Decimal,
    route: str = Route.EXCHANGE,
) -> Efp:
    parsed = Contract.parse(contract)
    efp, warrants = claims.draft(
        actor, Efp, warrants, contract=parsed.code, buyer=buyer, price=price, route=route
    )
    THE_SELLER.require(actor, efp)
    if parsed.product != efp.product:
        message = Phrase(
            "%(contract)s is not a %(product)s contract.", contract=parsed.code, product=efp.product
        )
        raise Refusal(message, field="contract")
    efp.bonded = warrants[0].bonded
    refuse_if_any([*_application_problems(actor, efp, warrants), *_handover_problems(actor, efp, warrants)])
    claims.take(actor, efp, warrants, _("Offered in an EFP"), claimant=buyer)
    return efp


def _application_problems(actor: Actor, efp: Efp, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    yield from terms.application_problems(efp, actor.day)
    if efp.buyer_id == efp.owner_id:
        yield Problem(Phrase("%(code)s already holds these warrants.", code=efp.buyer.code), "buyer")
    if any(warrant.bonded != efp.bonded for warrant in warrants):
        yield Problem(Phrase("Bonded and tax-paid warrants need an EFP each."), "warrants")
    if not efp.through_exchange and (rule := efp.book.settlement.efp_exchange):
        message = Phrase(
            "An EFP of %(product)s warrants is settled through the exchange.", product=efp.product
        )
        yield Problem(message, "route", efp.book.cite(rule))


def _handover_problems(actor: Actor, efp: Efp, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    """Expiry does not stop a paid sale, nor does the seller's unpaid storage stop the exchange."""
    yield from terms.side_problems(efp, actor.day, "warrants")
    if efp.paid_on:
        warrants = [warrant for warrant in warrants if warrant.state == WarrantState.LIVE]
    imposed = bool(efp.paid_on) and EXCHANGE.includes(actor, efp)
    yield from warrant_problems(warrants, efp.product, actor.day, under=efp.number, storage=not imposed)


@efps.action(
    _("Join the application"),
    done=_("The buyer applied"),
    by=THE_BUYER,
    states=(State.OFFERED,),
    remedy=put_right_by("withdraw", "reject"),
)
def join(actor: Actor, efp: Efp) -> None:
    efp.state, efp.applied_on = State.APPLIED, actor.day
    endings.tell(actor, efp, _("The buyer has joined the application."))


def _require_in_time(actor: Actor, efp: Efp) -> None:
    """Whole days are kept by the lapse, which runs before any action. This keeps the hour."""
    if rule := efp.book.settlement.efp_exchange:
        day = terms.runs_out_on(efp) if efp.state == State.APPROVED else terms.pay_by(efp)
        if clock.now() > datetime.combine(day.value, time(rule.hour), clock.ZONE):
            message = Phrase(
                "Money and warrants had to change hands by %(hour)s:00 on %(day)s.",
                hour=rule.hour,
                day=day.value,
            )
            raise Refusal(message, citation=day.citation)


@efps.action(
    _("Approve"),
    done=_("Approved"),
    by=EXCHANGE,
    states=(State.APPLIED,),
    check=_require_in_time,
    help=_("Neither side can withdraw after this. Close their positions in the trading system."),
    remedy=put_right_by("reject"),
)
def approve(actor: Actor, efp: Efp) -> None:
    terms.sales_of(actor, efp, claims.lock_held(actor, efp))
    # Two approvals must not close the same lots.
    lock(Participant.objects.filter(pk__in=efp.parties))
    refuse_if_any(terms.position_problems(efp))
    efp.state, efp.approved_on = State.APPROVED, actor.day
    endings.tell(actor, efp, _("The exchange approved the EFP."))


@efps.action(
    _("Pay and take the warrants"),
    done=_("Money and warrants exchanged"),
    by=THE_PAYER,
    states=(State.APPROVED,),
    check=_require_in_time,
    help=_("The payment leaves the settlement reserve of the buyer's member, and title passes at once."),
    remedy=TITLE_HAS_PASSED,
)
def pay(actor: Actor, efp: Efp) -> None:
    complete(actor, efp)


@efps.action(
    _("Release to the buyer"),
    done=_("Released to the buyer"),
    by=THE_PAID_SELLER,
    states=(State.APPROVED,),
    help=_("Title passes at once, and cannot be taken back. Make sure that you have been paid."),
    remedy=TITLE_HAS_PASSED,
)
def release(actor: Actor, efp: Efp) -> None:
    complete(actor, efp)


def complete(actor: Actor, efp: Efp) -> None:
    warrants = claims.lock_held(actor, efp)
    refuse_if_any(_handover_problems(actor, efp, warrants))
    settle(
        actor,
        efp,
        terms.sales_of(actor, efp, warrants),
        kind=Settlement.Kind.EFP,
        contract=efp.contract,
        through_exchange=efp.through_exchange,
    )
    efp.state, efp.completed_on = State.COMPLETED, actor.day
    endings.tell(actor, efp, _("The warrants have passed to the buyer."))


@efps.action(
    _("Decline"),
    done=_("Declined"),
    by=THE_BUYER,
    states=(State.OFFERED,),
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def decline(actor: Actor, efp: Efp, *, reason: str) -> None:
    endings.call_off(actor, efp, State.DECLINED, _("EFP declined"), reason)


@efps.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=Efp.HOLDING,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, efp: Efp, *, reason: str) -> None:
    endings.call_off(actor, efp, State.REJECTED, _("EFP rejected"), reason)


@efps.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_SELLER
    | Who(
        Phrase("the buyer once it has joined"),
        lambda actor, efp: efp.applied_on is not None and THE_BUYER.includes(actor, efp),
    ),
    states=Efp.UNAPPROVED,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, efp: Efp) -> None:
    endings.call_off(actor, efp, State.WITHDRAWN, _("EFP withdrawn"))
