"""Correcting a whole outbound: its weight, its having happened, and the difference accepted."""

from decimal import Decimal
from typing import Any

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from exchange.participants.models import Participant, the_exchange
from receipts.outbound.application import outbounds
from receipts.outbound.contesting import BeyondLimitsField, FactsForm, rewrite, undo
from receipts.outbound.ending import end
from receipts.outbound.inspection import report_on
from receipts.outbound.models import Outbound, OutboundLoad
from receipts.outbound.restating import restating
from receipts.outbound.reviving import exchange_if_it_revives, other_side
from receipts.outbound.scale import ZERO
from receipts.outbound.settlement import settle_weight
from receipts.outbound.unlisted_release import lock_loads
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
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


def _costed(outbound: Outbound, inputs: dict[str, Any]) -> Participant:
    """Gold's over-short is with the exchange, and not with the vault."""
    other = other_side(outbound)
    owner_pays_more = other == outbound.owner and inputs["weight"] > outbound.weight
    return the_exchange() if outbound.book.bullion and not owner_pays_more else other


@correction(
    outbounds,
    _("Correct the weight"),
    name="correct-weight",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=Outbound.CONFIRMED,
    form=WeightForm,
    costs=exchange_if_it_revives("outbounds/correct-weight", _costed),
)
def correct_weight(
    actor: Actor, outbound: Outbound, asked: Correction, *, weight: Decimal, beyond_limits: bool = False
) -> None:
    if weight == (outbound.weight if outbound.book.bullion else outbound.scale_weight):
        raise Refusal(Phrase("That is what is recorded."), field="weight")
    gone = lock_loads(actor, outbound)
    with restating(actor, outbound, asked):
        if outbound.book.bullion:
            _set_fine_weight(actor, outbound, weight)
        else:
            _reweigh_the_last_load(actor, gone, weight, asked, beyond_limits=beyond_limits)


def _set_fine_weight(actor: Actor, outbound: Outbound, weight: Decimal) -> None:
    first = outbound.warrants.earliest("pk")
    found = over_short_problems(outbound.book, outbound.quantity, weight, first.origin)
    refuse_if_any(Problem(one.message, "weight", one.citation) for one in found)
    outbound.corrected_weight = weight
    end(actor, outbound)
    settle_weight(actor, outbound, [first])


def _reweigh_the_last_load(
    actor: Actor, gone: list[OutboundLoad], weight: Decimal, asked: Correction, *, beyond_limits: bool
) -> None:
    *earlier, load = gone
    outbound = load.outbound
    rest = weight - sum((one.on_scale or one.weight for one in earlier), ZERO)
    if rest <= 0:
        message = Phrase("The earlier loads alone weigh as much. Correct the load that was mistyped.")
        raise Refusal(message, field="weight")
    if outbound.book.liquid and report_on(outbound):
        outbound.corrected_weight = weight
    record(actor, load, Phrase("Corrected under %(correction)s", correction=asked))
    rewrite(actor, load, {"scale_weight": rest}, beyond_limits=beyond_limits)


@correction(
    outbounds,
    _("Say that nothing left"),
    name="strike-out",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=Outbound.CONFIRMED,
    danger=True,
    costs=for_the_exchange,
    help=_("Its goods go back into stock. If that revives a cancelled warrant, the exchange decides."),
    remedy=put_right_by("corrections/withdraw", "release"),
)
def strike_out_release(actor: Actor, outbound: Outbound, asked: Correction) -> None:
    with restating(actor, outbound, asked):
        for load in reversed(lock_loads(actor, outbound)):
            undo(actor, load, asked.reason)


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
