"""The entries behind each step. The caller holds the locks on the claim, its charge and the guarantee."""

from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from disputes.waterfall.models import Payout, Waterfall
from exchange.corrections.models import Correction
from exchange.ledger.charges import Owed, clear, set_charges
from exchange.ledger.demands import follow_demands
from exchange.ledger.models import Charge, Purse, charge_kind
from exchange.ledger.posting import Side, Transfer, post
from exchange.ledger_corrections.payments import correction_memo
from exchange.participants.models import the_exchange
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.guarantees.models import Guarantee

RECOVERY = charge_kind("advance_recovery", _("Recovery of the exchange's advance"))


def move_guarantee(
    actor: Actor, claim: Waterfall, guarantee: Guarantee, amount: Decimal, asked: Correction | None = None
) -> None:
    """Pay the owner from the guarantee, or with a negative amount give that much back to it."""
    guarantee.drawn += amount
    claim.drawn += amount
    usual = _("Paid from a guarantee") if amount > 0 else _("Returned to a guarantee")
    memo = correction_memo(asked) if asked else usual
    _pay(actor, claim, (claim.charge.payer, Purse.GUARANTEE), amount, memo, guarantee, asked)
    record(actor, guarantee, memo, [(_("Payment claim"), claim.key), (_("Amount (CNY)"), abs(amount))])


def move_advance(actor: Actor, claim: Waterfall, amount: Decimal, asked: Correction | None = None) -> None:
    """Pay the owner from the exchange's funds, or take back. The factory owes what stays advanced."""
    exchange = the_exchange()
    claim.advanced += amount
    usual = _("Advanced by the exchange") if amount > 0 else _("Returned to the exchange")
    memo = correction_memo(asked) if asked else usual
    _pay(actor, claim, (exchange, Purse.OUTSIDE), amount, memo, None, asked)
    working = Working(
        claim.advanced,
        Phrase("What the exchange advanced, less what the owner returned"),
        ((Phrase("Advanced by the exchange (CNY)"), claim.advanced),),
        claim.citation,
    )
    [claim.recovery] = set_charges(actor, [Owed(claim, RECOVERY, claim.charge.payer, exchange, working)])


def _pay(
    actor: Actor,
    claim: Waterfall,
    source: Side,
    amount: Decimal,
    memo: Text,
    guarantee: Guarantee | None,
    asked: Correction | None,
) -> None:
    cash = Transfer(source, (claim.owner, Purse.OUTSIDE), amount, memo, claim, claim.balance)
    count_as_paid(actor, claim.charge, amount, memo, cash, asked=asked)
    Payout.objects.create(waterfall=claim, guarantee=guarantee, amount=amount, day=actor.day, user=actor.user)


def count_as_paid(
    actor: Actor,
    charge: Charge,
    amount: Decimal,
    memo: Text,
    *cash: Transfer,
    asked: Correction | None = None,
) -> None:
    """Without `charges_changed`, whose receiver would restate the claim in the middle of its own step."""
    payment = clear(charge, amount, memo)
    post(actor, [replace(payment, subject=asked or payment.subject), *cash])
    charge.save(update_fields=["paid", "state"])
    follow_demands(actor, [charge])
