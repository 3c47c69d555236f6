"""Correcting the weight of a whole outbound, and the difference that its owner has accepted."""

from decimal import Decimal
from typing import Any

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER, acts_for
from exchange.participants.models import Participant, the_exchange
from receipts.outbound.application import outbounds
from receipts.outbound.contesting import BeyondLimitsField, FactsForm, rewrite
from receipts.outbound.ending import end
from receipts.outbound.inspection import report_on
from receipts.outbound.models import Outbound
from receipts.outbound.restating import restating
from receipts.outbound.scale import ZERO
from receipts.outbound.settlement import settle_weight
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actors import Actor, current_actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import QuantityField
from toolkit.timeline import record


class WeightForm(FactsForm):
    weight = QuantityField(label=_("Weight in all"))
    beyond_limits = BeyondLimitsField()

    def prepare(self) -> None:
        super().prepare()
        outbound, field = self.subject, self.fields["weight"]
        field.label = f"{field.label} ({outbound.unit})"
        if outbound.book.bullion:
            field.help_text = _("The fine weight of the bars. The over-short and the VAT invoice follow it.")
            del self.fields["beyond_limits"]
        else:
            field.help_text = _(
                "On the scale. The last load takes the difference; to change another, open it."
            )


def other_side(case: Any) -> Participant:
    return case.facility.operator if acts_for(current_actor(), case.owner, case) else case.owner


def _costed(outbound: Outbound, inputs: dict[str, Any]) -> Participant:
    """Gold's over-short is with the exchange, and not with the vault."""
    if outbound.book.bullion:
        return outbound.owner if inputs["weight"] > outbound.weight else the_exchange()
    return other_side(outbound)


@correction(
    outbounds,
    _("Correct the weight"),
    name="correct-weight",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=Outbound.CONFIRMED,
    form=WeightForm,
    costs=_costed,
)
def correct_weight(
    actor: Actor, outbound: Outbound, asked: Correction, *, weight: Decimal, beyond_limits: bool = False
) -> None:
    if weight == (outbound.weight if outbound.book.bullion else outbound.scale_weight):
        raise Refusal(Phrase("That is what is recorded."), field="weight")
    with restating(actor, outbound):
        if outbound.book.bullion:
            _set_fine_weight(actor, outbound, weight)
        else:
            _reweigh_the_last_load(actor, outbound, weight, asked, beyond_limits=beyond_limits)


def _set_fine_weight(actor: Actor, outbound: Outbound, weight: Decimal) -> None:
    found = over_short_problems(outbound.book, outbound.quantity, weight)
    refuse_if_any(Problem(one.message, "weight", one.citation) for one in found)
    outbound.corrected_weight = weight
    end(actor, outbound)
    settle_weight(actor, outbound, list(outbound.warrants.order_by("pk")[:1]))


def _reweigh_the_last_load(
    actor: Actor, outbound: Outbound, weight: Decimal, asked: Correction, *, beyond_limits: bool
) -> None:
    *earlier, last = outbound.loads_gone
    rest = weight - sum((load.on_scale or load.weight for load in earlier), ZERO)
    if rest <= 0:
        message = Phrase("The earlier loads alone weigh as much. Correct the load that was mistyped.")
        raise Refusal(message, field="weight")
    load = lock_one(last)
    load.outbound = outbound
    if outbound.book.liquid and report_on(outbound):
        outbound.corrected_weight = weight
    record(actor, load, Phrase("Corrected under %(correction)s", correction=asked))
    rewrite(actor, load, {"scale_weight": rest}, beyond_limits=beyond_limits)


class LeewayForm(FactsForm):
    leeway = QuantityField(label=_("Largest difference accepted"), min_value=Decimal(0))


def _require_leeway(_actor: Actor, outbound: Outbound) -> None:
    if not outbound.leeway:
        raise Refusal(Phrase("No difference has been accepted."))


@correction(
    outbounds,
    _("Correct the difference accepted"),
    name="correct-difference",
    by=THE_OWNER | EXCHANGE,
    states=Outbound.HOLDING,
    form=LeewayForm,
    check=_require_leeway,
)
def correct_difference(actor: Actor, outbound: Outbound, asked: Correction, *, leeway: Decimal) -> None:
    if leeway == outbound.leeway:
        raise Refusal(Phrase("That is what is recorded."), field="leeway")
    used = outbound.lines.aggregate(used=Sum("excused"))["used"] or ZERO
    if outbound.book.liquid:
        used = outbound.weight_gone - outbound.quantity
    if leeway < used:
        message = Phrase(
            "Goods have left with a difference of %(used)s %(unit)s.", used=used, unit=outbound.unit
        )
        raise Refusal(message, field="leeway")
    outbound.leeway = leeway or None
