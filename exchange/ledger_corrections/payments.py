"""Payments that were recorded by mistake, or not at all."""

from collections.abc import Callable
from decimal import Decimal
from itertools import accumulate

from django.utils.translation import gettext_lazy as _

from exchange.corrections.inputs import from_json, to_json
from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import charges, enter_payment
from exchange.ledger.clearing import paid_through_reserves, pay_through_reserves
from exchange.ledger.demands import EITHER_SIDE
from exchange.ledger.models import ZERO, Charge, Entry, Purse
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import MoneyField

PAID_OTHERWISE: list[Callable[[Charge], Decimal]] = [paid_through_reserves]
"""Each gives a part of what is paid that rests on other entries, and is corrected where they were made."""


def change_of_total(
    asked: Correction, now: Decimal, wanted: Decimal, recorded: Decimal | None, field: str
) -> Decimal:
    """What to add to a total that may have moved since it was `recorded`, when the correction was asked for.

    A payment recorded meanwhile stands. It counts towards one said to be missing, which it may well be.
    The first call notes `recorded` among the correction's inputs, so that later calls are given it.
    """
    if recorded is None:
        if wanted == now:
            raise Refusal(Phrase("That is what is recorded."), field=field)
        asked.inputs, recorded = to_json(from_json(asked.inputs) | {"recorded": now}), now
    return wanted - recorded if wanted < recorded else max(ZERO, wanted - max(now, recorded))


def most_ever_owed(charge: Charge) -> Decimal:
    rows = (
        charge.entries.filter(effect=Entry.Effect.CHARGE).order_by("pk").values_list("source__kind", "amount")
    )
    return max(
        accumulate((amount if kind == Purse.PAYABLE else -amount for kind, amount in rows), initial=ZERO)
    )


def paid_otherwise(charge: Charge) -> Decimal:
    return max(ZERO, sum((part(charge) for part in PAID_OTHERWISE), ZERO))


def require_at_most(total: Decimal, most: Decimal, field: str) -> None:
    if total > most:
        message = Phrase("No more than %(limit)s CNY can have been paid.", limit=f"{most:,.2f}")
        raise Refusal(message, field=field)


def require_at_least(total: Decimal, least: Decimal, field: str) -> None:
    if total < 0:
        raise Refusal(Phrase("Money has gone back since, so less than nothing would be paid."), field=field)
    if total < least:
        message = Phrase(
            "%(amount)s CNY was paid from a reserve, a guarantee or an advance. Have that corrected first.",
            amount=f"{least:,.2f}",
        )
        raise Refusal(message, field=field)


def correction_memo(asked: Correction) -> Phrase:
    return Phrase("Payment corrected, %(number)s", number=asked)


class PaidForm(CorrectionForm):
    edits = True

    paid = MoneyField(
        label=_("Really paid in all (CNY)"), min_value=Decimal(0), help_text=_("Less what was paid back.")
    )


@correction(
    charges,
    _("Correct what was paid"),
    name="correct-payment",
    by=EITHER_SIDE,
    form=PaidForm,
    costs=lambda charge, inputs: charge.payer if inputs["paid"] < charge.paid else charge.payee,
)
def correct_payment(
    actor: Actor, charge: Charge, asked: Correction, *, paid: Decimal, recorded: Decimal | None = None
) -> None:
    if change := change_of_total(asked, charge.paid, paid, recorded, "paid"):
        elsewhere = paid_otherwise(charge)
        require_at_least(charge.paid + change, elsewhere, "paid")
        require_at_most(charge.paid + change, max(charge.paid, most_ever_owed(charge) + elsewhere), "paid")
        enter_payment(actor, charge, change, correction_memo(asked))


class ReturnForm(CorrectionForm):
    amount = MoneyField(label=_("Amount (CNY)"))


def _require_taken(actor: Actor, charge: Charge) -> None:
    if not paid_through_reserves(charge):
        raise Refusal(Phrase("Nothing was taken from a reserve for this charge."))


@correction(
    charges,
    _("Give back what was taken from the reserve"),
    name="return-to-reserve",
    by=EITHER_SIDE,
    check=_require_taken,
    form=ReturnForm,
    costs=for_the_exchange,
    help=_("The exchange decides. The amount is then owed again."),
)
def return_to_reserve(actor: Actor, charge: Charge, asked: Correction, *, amount: Decimal) -> None:
    taken = paid_through_reserves(charge)
    if amount > abs(taken):
        raise Refusal(Phrase("Only %(limit)s CNY was taken.", limit=f"{abs(taken):,.2f}"), field="amount")
    change = -amount if taken > 0 else amount
    require_at_least(charge.paid + change, ZERO, "amount")
    pay_through_reserves(actor, charge, change, correction_memo(asked))
