"""What the exchange is shown as it rules on damage or loss, and as it reviews that ruling."""

from collections.abc import Iterator
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from disputes.losses.holds import held_by, mingled_with
from disputes.objections.cases import Kind
from disputes.objections.models import Objection
from disputes.rulings.models import Ruling
from disputes.rulings.services import BRIEFINGS
from receipts.warrants.models import Damage, Warrant
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, NoteField, QuantityField
from toolkit.forms.selection import SelectionField
from toolkit.grids import Grid
from toolkit.wording import Text
from warehouses.facilities.models import Facility
from warehouses.insurance.cover import policies_of
from warehouses.pieces.naming import PieceNamesField


class LossRulingForm(ActionForm):
    private = (
        "reason",
        "amount",
        "destroyed",
        "pieces",
        "short",
        "weight_lost",
        "spoiled",
        "sound",
        "unfounded",
    )

    reason = NoteField(label=_("Reasons"), help_text=_("Both sides see them once the ruling takes effect."))
    amount = MoneyField(
        label=_("The warehouse pays (CNY)"),
        required=False,
        min_value=Decimal(0),
        help_text=_("A pledge, margin or freeze on the warrants has the first call on it."),
    )
    destroyed = SelectionField(Warrant, label=_("Warrants of which nothing is left"), required=False)
    pieces = PieceNamesField(label=_("Pieces that are gone"), required=False)
    short = SelectionField(
        Warrant, label=_("Warrants that are short"), required=False, help_text=_("Of goods with no pieces.")
    )
    weight_lost = QuantityField(label=_("Weight that they are short, in all"), required=False)
    spoiled = SelectionField(
        Warrant, label=_("Warrants whose goods are no longer fit for delivery"), required=False
    )
    sound = SelectionField(Warrant, label=_("Warrants that were wrongly found spoiled"), required=False)
    unfounded = forms.BooleanField(
        label=_("The report was unfounded, and any payment is for the harm that the hold did"), required=False
    )

    def prepare(self) -> None:
        held = held_by(self.subject).select_related("facility").order_by("pk")
        for name in ("destroyed", "spoiled"):
            self.choices_of(name).offer(held)
        self.choices_of("short").offer(held.filter(pieces=None))
        self.choices_of("sound").offer(held.filter(damage=Damage.SPOILED))

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        case = self.subject
        found = policies_of(Facility.objects.get(code=case.subject_key), case.product, case.opened_on)
        rows = [{"policy": one, "insurer": one.insurer, "amount": one.amount} for one in found]
        columns = {"policy": _("Policy"), "insurer": _("Insurer"), "amount": _("Sum insured (CNY)")}
        yield _("Insurance on the day of the report"), Grid(columns, rows)
        yield _others_on_the_tanks(case)


def _others_on_the_tanks(case: Objection) -> tuple[Text, Grid]:
    others = mingled_with(list(held_by(case))) if case.ground == Objection.Ground.QUALITY else ()
    rows = [{"warrant": one, "slot": one.slot} for one in others]
    return _("On the same tanks, and not held"), Grid({"warrant": _("Warrant"), "slot": _("Tank")}, rows)


def _brief_the_reviewer(case: Objection, ruling: Ruling) -> Iterator[tuple[Text, Grid]]:
    columns = {"warrant": _("Warrant"), "outcome": _("Outcome"), "lost": _("Weight lost")}
    rows = [
        {"warrant": one.warrant, "outcome": one.get_outcome_display(), "lost": one.lost}
        for one in ruling.findings.select_related("warrant").order_by("pk")
    ]
    yield _("What becomes of the warrants"), Grid(columns, rows)
    yield _others_on_the_tanks(case)


BRIEFINGS[Kind.LOSS] = _brief_the_reviewer
