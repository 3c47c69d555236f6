"""What an approved ruling does to the books."""

from collections.abc import Callable
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from disputes.rulings.models import Ruling
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, Charge, charge_kind
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.locking import rolled_back
from toolkit.db.records import about
from toolkit.web.facts import Grid

AWARD = charge_kind("award", _("Award in a dispute"))
TEST_COST = charge_kind("test_cost", _("Cost of a test, paid back"))
EFFECTS: dict[str, Callable[[Actor, Objection, Ruling], None]] = {}
"""What upholding does, for the kinds of dispute that change a recorded fact."""
SETTLERS: dict[str, Callable[[Actor, Objection, Ruling], list[Owed]]] = {}
"""For a kind whose award may go to others than the claimant: carries the ruling out, and gives the debts."""


def carry_out(actor: Actor, case: Objection, ruling: Ruling) -> None:
    if settle := SETTLERS.get(case.kind):
        _replace_awards(actor, case, settle(actor, case, ruling))
        return
    if effect := EFFECTS.get(case.kind):
        effect(actor, case, ruling)
    inputs = ((Phrase("Ruling"), ruling.number), (Phrase("Reasons"), ruling.reason))
    awards = (
        (AWARD, ruling.amount, Phrase("The amount set in the ruling")),
        (TEST_COST, ruling.test_fee, Phrase("The party at fault pays for the test")),
    )
    payer = ruling.at_fault or case.respondent
    debts = [
        Owed(case, kind, payer, case.claimant, Working(amount, formula, inputs, case.citation))
        for kind, amount, formula in awards
        if amount
    ]
    _replace_awards(actor, case, debts)


def _awards(case: Objection) -> QuerySet[Charge]:
    return Charge.objects.filter(**about(case), kind__in=(AWARD, TEST_COST), amount__gt=0)


def has_award(case: Objection) -> bool:
    """Of an open dispute: whether an earlier ruling's award still stands."""
    return _awards(case).exists()


def cancel_award(actor: Actor, case: Objection) -> None:
    _replace_awards(actor, case, [])


def _replace_awards(actor: Actor, case: Objection, debts: list[Owed]) -> None:
    nothing = Working(ZERO, Phrase("The dispute was reopened, and ended with no award"), (), case.citation)
    kept = {(owed.kind, owed.part, owed.payer.pk, owed.payee.pk) for owed in debts}
    standing = _awards(case).order_by("pk")
    ended = [one for one in standing if (one.kind, one.part, one.payer_id, one.payee_id) not in kept]
    set_charges(
        actor, [*debts, *(Owed(case, one.kind, one.payer, one.payee, nothing, one.part) for one in ended)]
    )


def preview(actor: Actor, case: Objection, ruling: Ruling) -> Grid:
    """The charges that approval would change, found by carrying it out and rolling back."""
    charges = Charge.objects.filter(subject_key__in=[case.number, case.subject_key]).order_by("pk")
    with rolled_back():
        before = dict(charges.values_list("pk", "amount"))
        carry_out(actor, case, ruling)
        rows = [
            {
                "kind": charge.get_kind_display(),
                "payer": str(charge.payer),
                "payee": str(charge.payee),
                "before": before.get(charge.pk, Decimal("0.00")),
                "after": charge.working,
            }
            for charge in charges.select_related("payer")
            if charge.amount != before.get(charge.pk)
        ]
    return Grid(
        {
            "kind": _("Charge"),
            "payer": _("Payer"),
            "payee": _("Payee"),
            "before": _("Now (CNY)"),
            "after": _("If approved (CNY)"),
        },
        rows,
    )
