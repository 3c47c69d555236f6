"""Unpaid compensation: the factory, then its guarantee, then the exchange's advance, then recovery."""

from decimal import Decimal
from typing import Any

from django.db.models import Q, Sum
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from disputes.waterfall.forms import AmountForm, DrawForm, PayoutForm, RecoveryForm
from disputes.waterfall.models import Waterfall
from disputes.waterfall.money import RECOVERY, count_as_paid, move_advance, move_guarantee
from exchange.ledger.charges import (
    THE_PAYEE,
    charges,
    charges_changed,
    repaying,
    require_within,
)
from exchange.ledger.models import Charge
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_OWNER
from receipts.issues.liabilities import GUARANTEED_KINDS, guaranteed_pickup
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock, lock_one
from toolkit.forms.fields import ReasonForm
from warehouses.guarantees.cover import cny
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import guarantees

waterfalls = Process(Waterfall, ends=(Waterfall.State.CLOSED,))
State = Waterfall.State
CALLED = (State.GUARANTEE, State.ADVANCE)
A_CLAIMANT = Who(
    Phrase("an owner to whom a factory owes compensation, or exchange staff"),
    lambda actor, charge: (THE_PAYEE | EXCHANGE).includes(actor, charge) and bool(guaranteed_pickup(charge)),
)


def _not_claimed(actor: Actor, charge: Charge) -> None:
    if claim := Waterfall.objects.filter(charge=charge).first():
        raise Refusal(Phrase("It is already claimed under %(claim)s.", claim=claim))


@charges.action(
    _("Claim it through the exchange"),
    name="claim",
    done=_("Claimed through the exchange"),
    by=A_CLAIMANT,
    states=(Charge.State.UNPAID,),
    check=_not_claimed,
    help=_("If the factory still does not pay, the exchange draws on its guarantee, then advances the rest."),
    remedy=put_right_by("correct-payment", "payment-claims/factory-paid"),
)
def claim_payment(actor: Actor, charge: Charge) -> Waterfall:
    pickup = guaranteed_pickup(charge)
    assert pickup
    claim = Waterfall(charge=charge, pickup=pickup, facility=pickup.facility, owner=charge.payee)
    return waterfalls.open(actor, claim, _("Payment claimed"))


def restate(claim: Waterfall, *, called: bool = False) -> None:
    """The step follows from the amounts. A charge that rises after it was paid starts with the factory."""
    if claim.outstanding > 0:
        if called or claim.state in CALLED:
            claim.state = State.GUARANTEE if claim.drawable.exists() else State.ADVANCE
        else:
            claim.state = State.FACTORY
    elif claim.outstanding < 0 and (claim.drawn or claim.advanced):
        claim.state = State.RETURN
    else:
        claim.state = State.RECOVERY if claim.unrecovered else State.CLOSED


def _lock_charge(claim: Waterfall) -> None:
    claim.charge = lock_one(claim.charge)


def _done(claim: Waterfall, text: Phrase) -> None:
    restate(claim)
    notify([claim.owner_id, claim.facility.operator_id], claim, text)


@waterfalls.action(
    _("Record the factory's payment"),
    done=_("Paid by the factory"),
    by=THE_OWNER | EXCHANGE,
    states=(State.FACTORY, *CALLED),
    form=AmountForm,
    remedy=put_right_by("charges/correct-payment"),
)
def factory_paid(actor: Actor, claim: Waterfall, *, amount: Decimal, reference: str = "") -> None:
    _lock_charge(claim)
    _collect(actor, claim.charge, amount)
    _done(claim, Phrase("The factory paid %(amount)s CNY.", amount=cny(amount)))


def _collect(actor: Actor, charge: Charge, amount: Decimal) -> None:
    require_within(amount, charge.outstanding)
    count_as_paid(actor, charge, amount, _("Payment made"))


@waterfalls.action(
    _("Find that the factory has not paid"),
    done=_("The factory has not paid"),
    by=EXCHANGE,
    states=(State.FACTORY,),
    form=ReasonForm,
    remedy=put_right_by("factory-paid", "charges/correct-payment"),
)
def find_unpaid(actor: Actor, claim: Waterfall, *, reason: str) -> None:
    _lock_charge(claim)
    restate(claim, called=True)
    _done(claim, Phrase("The exchange will pay in the factory's place: %(reason)s", reason=reason))


def _something_to_draw(actor: Actor, claim: Waterfall) -> None:
    if not claim.drawable.exists():
        raise Refusal(Phrase("No guarantee in force has anything left."), citation=claim.citation)


@waterfalls.action(
    _("Draw on a guarantee"),
    done=_("Paid from a guarantee"),
    by=EXCHANGE,
    states=CALLED,
    check=_something_to_draw,
    form=DrawForm,
    remedy=put_right_by("correct-draw"),
)
def draw(
    actor: Actor, claim: Waterfall, *, guarantee: Guarantee, amount: Decimal, reference: str = ""
) -> None:
    _lock_charge(claim)
    require_within(amount, claim.outstanding)
    with guarantees.changing(actor, guarantee) as locked:
        if not Guarantee.in_force(claim.facility, actor.day).filter(pk=locked.pk).exists():
            raise Refusal(Phrase("This is not a guarantee in force for the factory."), field="guarantee")
        if amount > locked.undrawn:
            message = Phrase("Only %(left)s CNY is left of the guarantee.", left=cny(locked.undrawn))
            raise Refusal(message, field="amount", citation=claim.citation)
        move_guarantee(actor, claim, locked, amount)
    _done(claim, Phrase("%(amount)s CNY was paid from the factory's guarantee.", amount=cny(amount)))


def _guarantees_spent(actor: Actor, claim: Waterfall) -> None:
    if left := claim.drawable.first():
        message = Phrase(
            "Draw on %(guarantee)s first: %(left)s CNY is left of it.", guarantee=left, left=cny(left.undrawn)
        )
        raise Refusal(message, citation=claim.citation)


@waterfalls.action(
    _("Advance the money"),
    done=_("Advanced by the exchange"),
    by=EXCHANGE,
    states=CALLED,
    check=_guarantees_spent,
    form=PayoutForm,
    remedy=put_right_by("correct-advance"),
)
def advance(actor: Actor, claim: Waterfall, *, amount: Decimal, reference: str = "") -> None:
    _lock_charge(claim)
    require_within(amount, claim.outstanding)
    move_advance(actor, claim, amount)
    _done(claim, Phrase("The exchange advanced %(amount)s CNY.", amount=cny(amount)))


def _something_to_recover(actor: Actor, claim: Waterfall) -> None:
    if claim.unrecovered <= 0:
        raise Refusal(Phrase("No advance is waiting to be recovered."), citation=claim.citation)


@waterfalls.action(
    _("Record a recovery"),
    done=_("Recovered from the factory"),
    by=EXCHANGE,
    states=(State.ADVANCE, State.RECOVERY),
    check=_something_to_recover,
    form=RecoveryForm,
    remedy=put_right_by("charges/correct-payment"),
)
def recover(actor: Actor, claim: Waterfall, *, amount: Decimal, reference: str = "") -> None:
    assert claim.recovery
    _lock_charge(claim)
    claim.recovery = lock_one(claim.recovery)
    _collect(actor, claim.recovery, amount)
    restate(claim)


@waterfalls.action(
    _("Record the owner's return"),
    done=_("Overpayment returned"),
    by=EXCHANGE,
    states=(State.RETURN,),
    form=AmountForm,
    help=_("The money goes back the way it came: to the exchange, then the guarantees, then the factory."),
    remedy=put_right_by("correct-advance", "correct-draw", "charges/correct-payment"),
)
def record_return(actor: Actor, claim: Waterfall, *, amount: Decimal, reference: str = "") -> None:
    _lock_charge(claim)
    require_within(amount, -claim.outstanding)
    draws = claim.payouts.exclude(guarantee=None).values_list("guarantee").annotate(Sum("amount"))
    drawn = dict(draws.order_by())
    sources = lock(Guarantee.objects.filter(pk__in=drawn))
    left = amount
    if part := min(left, claim.advanced):
        move_advance(actor, claim, -part)
        left -= part
    for source in reversed(sources):
        if part := min(left, drawn[source.pk]):
            with guarantees.changing(actor, source) as guarantee:
                move_guarantee(actor, claim, guarantee, -part)
            left -= part
    count_as_paid(actor, claim.charge, -left, _("Repayment"))
    _done(claim, Phrase("The owner returned %(amount)s CNY.", amount=cny(amount)))


@receiver(charges_changed)
def follow_charges(actor: Actor, changed: list[Charge], **_signal: Any) -> None:
    ours = [charge.pk for charge in changed if charge.kind in (*GUARANTEED_KINDS, RECOVERY)]
    for found in Waterfall.objects.filter(Q(charge__in=ours) | Q(recovery__in=ours)).order_by("pk"):
        with waterfalls.changing(actor, found) as claim:
            restate(claim)


@receiver(repaying)
def others_are_repaid_first(charge: Charge, **_signal: Any) -> None:
    if claim := Waterfall.objects.filter(charge=charge).exclude(drawn=0, advanced=0).first():
        message = Phrase(
            "Others paid in the factory's place, and get their money back first, under %(claim)s.",
            claim=claim,
        )
        raise Refusal(message, citation=claim.citation)
