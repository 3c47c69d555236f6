"""Draws, advances and returns that were recorded wrongly."""

from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from disputes.waterfall.models import Waterfall
from disputes.waterfall.money import move_advance, move_guarantee
from disputes.waterfall.services import restate, waterfalls
from exchange.corrections.inputs import from_json
from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.models import ZERO, Charge
from exchange.ledger_corrections.payments import (
    PAID_OTHERWISE,
    most_ever_owed,
    require_at_least,
    require_at_most,
)
from exchange.ledger_corrections.totals import Noted, Total, change_of_total, entered_under, note
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.db.records import about
from toolkit.forms.fields import MoneyField, RecordField
from warehouses.guarantees.cover import cny
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import guarantees

A_PARTY = THE_OWNER | THE_FACILITY | EXCHANGE


def _paid_in_the_factorys_place(charge: Charge) -> Decimal:
    claim = Waterfall.objects.filter(charge=charge).first()
    return claim.drawn + claim.advanced if claim else ZERO


PAID_OTHERWISE.append(_paid_in_the_factorys_place)


class AdvanceForm(CorrectionForm):
    paid = MoneyField(
        label=_("Really paid in all (CNY)"), min_value=Decimal(0), help_text=_("Less what was paid back.")
    )

    def prepare_page(self) -> None:
        if self.subject:
            self.fields["paid"].initial = self.subject.advanced


class DrawnForm(AdvanceForm):
    field_order = ["guarantee"]

    guarantee = RecordField(
        Guarantee, label=_("Guarantee"), required=False, help_text=_("Blank for the one last drawn on.")
    )

    def prepare(self) -> None:
        if self.subject:
            self.choices_of("guarantee").narrow(facility=self.subject.facility_id)

    def prepare_page(self) -> None:
        """With several guarantees drawn on, there is no one figure to start from."""
        if (
            self.subject
            and len(set(self.subject.payouts.exclude(guarantee=None).values_list("guarantee"))) == 1
        ):
            self.fields["paid"].initial = self.subject.drawn


def _change(
    claim: Waterfall,
    asked: Correction,
    now: Decimal,
    paid: Decimal,
    recorded: Noted | None,
    guarantee: Guarantee | None = None,
) -> Decimal:
    claim.charge = lock_one(claim.charge)
    made = Correction.objects.filter(**about(claim), kind=asked.kind, state=Correction.State.MADE)
    alike = made.filter(
        pk__in=[one.pk for one in made if from_json(one.inputs).get("guarantee") == guarantee]
    )
    change = change_of_total(asked, Total(now, entered_under(alike, [claim.charge])), paid, recorded, "paid")
    require_at_least(now + change, ZERO, "paid")
    if change > 0:
        require_at_most(
            now + change, now + max(ZERO, most_ever_owed(claim.charge) - claim.charge.paid), "paid"
        )
    return change


def _require_paid_out(actor: Actor, claim: Waterfall) -> None:
    if not claim.payouts.exists():
        raise Refusal(Phrase("Nothing has been drawn or advanced."))


@correction(
    waterfalls,
    _("Correct a draw"),
    name="correct-draw",
    by=A_PARTY,
    check=_require_paid_out,
    form=DrawnForm,
    costs=for_the_exchange,
    help=_("The exchange decides."),
)
def correct_draw(
    actor: Actor,
    claim: Waterfall,
    asked: Correction,
    *,
    paid: Decimal,
    guarantee: Guarantee | None = None,
    recorded: Noted | None = None,
) -> None:
    draws = claim.payouts.exclude(guarantee=None).order_by("pk")
    if guarantee is None and (last := draws.last()):
        guarantee = last.guarantee
    if guarantee is None or not (own := draws.filter(guarantee=guarantee)).exists():
        raise Refusal(Phrase("Name a guarantee that was drawn on for this claim."), field="guarantee")
    note(asked, guarantee=guarantee)
    if change := _change(
        claim, asked, own.aggregate(total=Sum("amount"))["total"], paid, recorded, guarantee
    ):
        with guarantees.changing(actor, guarantee) as locked:
            if change > locked.undrawn:
                message = Phrase("Only %(left)s CNY is left of the guarantee.", left=cny(locked.undrawn))
                raise Refusal(message, field="paid", citation=claim.citation)
            move_guarantee(actor, claim, locked, change, asked)
        restate(claim, called=True)


@correction(
    waterfalls,
    _("Correct the advance"),
    name="correct-advance",
    by=A_PARTY,
    check=_require_paid_out,
    form=AdvanceForm,
    costs=for_the_exchange,
    help=_("The exchange decides."),
)
def correct_advance(
    actor: Actor, claim: Waterfall, asked: Correction, *, paid: Decimal, recorded: Noted | None = None
) -> None:
    if claim.recovery is None:
        raise Refusal(Phrase("Nothing has been advanced."))
    if change := _change(claim, asked, claim.advanced, paid, recorded):
        move_advance(actor, claim, change, asked)
        restate(claim, called=True)
