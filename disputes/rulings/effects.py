"""What an approved ruling does to the books."""

from collections.abc import Callable
from decimal import Decimal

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
EFFECTS: dict[str, Callable[[Actor, Objection, Ruling], None]] = {}
"""What upholding does, for the kinds of dispute that change a recorded fact."""


def carry_out(actor: Actor, case: Objection, ruling: Ruling) -> None:
    if effect := EFFECTS.get(case.kind):
        effect(actor, case, ruling)
    if ruling.amount:
        inputs = ((Phrase("Ruling"), ruling.number), (Phrase("Reasons"), ruling.reason))
        working = Working(ruling.amount, Phrase("The amount set in the ruling"), inputs, case.citation)
        set_charges(actor, [Owed(case, AWARD, case.respondent, case.claimant, working)])
    else:
        cancel_award(actor, case)


def has_award(case: Objection) -> bool:
    """Of an open dispute: whether an earlier ruling's award still stands."""
    return Charge.objects.filter(**about(case), kind=AWARD, amount__gt=0).exists()


def cancel_award(actor: Actor, case: Objection) -> None:
    if has_award(case):
        working = Working(
            ZERO, Phrase("The dispute was reopened, and ended with no award"), (), case.citation
        )
        set_charges(actor, [Owed(case, AWARD, case.respondent, case.claimant, working)])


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
                "before": before.get(charge.pk, Decimal("0.00")),
                "after": charge.working,
            }
            for charge in charges.select_related("payer")
            if charge.amount != before.get(charge.pk)
        ]
    return Grid(
        {"kind": _("Charge"), "payer": _("Payer"), "before": _("Now (CNY)"), "after": _("If approved (CNY)")},
        rows,
    )
