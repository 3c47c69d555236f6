"""Payments that were recorded by mistake, or not at all."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import accumulate

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import charges, enter_payment
from exchange.ledger.clearing import paid_through_reserves, pay_through_reserves
from exchange.ledger.demands import CAUTIONS, EITHER_SIDE
from exchange.ledger.models import ZERO, Charge, Entry, Purse
from exchange.ledger_corrections.totals import Noted, Total, change_of_total, entered_under
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import MoneyField
from toolkit.grids import Grid

PAID_OTHERWISE: list[Callable[[Charge], Decimal]] = [paid_through_reserves]
"""Each gives a part of what is paid that rests on other entries, and is corrected where they were made."""


def total_of(some: Sequence[Charge]) -> Total:
    return Total(
        sum((charge.paid for charge in some), ZERO),
        entered_under(Correction.objects.filter(kind__endswith="/correct-payment"), some),
        sum((part(charge) for charge in some for part in PAID_OTHERWISE), ZERO),
    )


def undecided_on(charge: Charge) -> Grid:
    """Its own corrections, and its bill's."""
    waiting = Correction.objects.filter(
        subject_key__in=(charge.number, charge.bill_number), state__in=Correction.OPEN
    )
    return Grid(
        {"correction": _("Correction"), "kind": _("What"), "reason": _("Reason")},
        [
            {"correction": one, "kind": one.get_kind_display(), "reason": one.reason}
            for one in waiting.order_by("pk")
        ],
    )


CAUTIONS.append(
    lambda charge: (_("A correction is undecided. Check that this is not paid twice"), undecided_on(charge))
)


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
        label=_("Really paid in all (CNY)"),
        min_value=Decimal(0),
        help_text=_("With what a reserve, a guarantee or an advance paid, and less what was paid back."),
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
    actor: Actor, charge: Charge, asked: Correction, *, paid: Decimal, recorded: Noted | None = None
) -> None:
    if change := change_of_total(asked, total_of([charge]), paid, recorded, "paid"):
        elsewhere = paid_otherwise(charge)
        require_at_least(charge.paid + change, elsewhere, "paid")
        require_at_most(charge.paid + change, max(charge.paid, most_ever_owed(charge) + elsewhere), "paid")
        enter_payment(actor, charge, change, correction_memo(asked), subject=asked)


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
