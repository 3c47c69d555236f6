"""The limits of the quality standards. The rulebooks only name the standards, so the exchange enters them."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.products import ProductField
from rulebook.errors import Refusal
from rulebook.intake import named_grade
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, QuantityField
from warehouses.brands.models import spelling
from warehouses.inspections.models import QualityLimit

quality_limits = Process(QualityLimit)


class FigureField(QuantityField):
    """A laboratory's figure, which can be nil or, as a pour point can, below it."""

    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=Decimal(-100_000_000), required=False, **options)


class LimitForm(ActionForm):
    product = ProductField()
    grade = forms.CharField(
        label=_("Grade"), max_length=60, required=False, help_text=_("Empty for every grade.")
    )
    indicator = forms.CharField(label=_("Indicator"), max_length=60)
    measured_in = forms.CharField(label=_("Measured in"), max_length=20, required=False)
    minimum = FigureField(label=_("At least"))
    maximum = FigureField(label=_("At most"), help_text=_("Leave both empty to lift an earlier limit."))
    required = forms.BooleanField(label=_("Every passing report must state it"), required=False)
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    standard = forms.CharField(label=_("Standard or notice"), max_length=120, required=False)


@quality_limits.start(
    _("Set a quality limit"),
    done=_("Quality limit set"),
    by=EXCHANGE,
    form=LimitForm,
    help=_("A report is judged by the limits of its date, or of its request if that is later."),
    remedy=DO_IT_AGAIN,
)
def set_limit(
    actor: Actor,
    *,
    product: str,
    indicator: str,
    effective_from: date,
    grade: str = "",
    measured_in: str = "",
    minimum: Decimal | None = None,
    maximum: Decimal | None = None,
    required: bool = False,
    standard: str = "",
) -> QualityLimit:
    if effective_from < actor.day:
        raise Refusal(Phrase("A limit cannot take effect before today."), field="effective_from")
    if minimum is not None and maximum is not None and minimum > maximum:
        raise Refusal(Phrase("The lower limit is above the upper one."), field="minimum")
    earlier = next(
        (
            one
            for one in QualityLimit.objects.filter(product=product)
            if (spelling(one.grade), spelling(one.indicator)) == (spelling(grade), spelling(indicator))
        ),
        None,
    )
    if earlier:
        grade, indicator = earlier.grade, earlier.indicator
    elif minimum is None and maximum is None:
        raise Refusal(Phrase("Give a lower limit, an upper one or both."), field="maximum")
    terms = {
        "measured_in": measured_in,
        "minimum": minimum,
        "maximum": maximum,
        "required": required,
        "standard": standard,
    }
    return QualityLimit.objects.update_or_create(
        terms, product=product, grade=grade, indicator=indicator, effective_from=effective_from
    )[0]


def limits_begun(product: str, day: date) -> list[QualityLimit]:
    """The latest entry for each grade and indicator, but for those that lift a limit."""
    begun = QualityLimit.objects.filter(product=product, effective_from__lte=day)
    latest = {(one.grade, one.indicator): one for one in begun.order_by("effective_from", "pk")}
    return [one for one in latest.values() if (one.minimum, one.maximum) != (None, None)]


def for_grades(
    limits: Collection[QualityLimit], grades: Collection[str], book: Rulebook, origin: str
) -> list[QualityLimit]:
    """A grade's own limit replaces the product's. Goods of several grades must meet those of each."""

    def meant(grade: str) -> str:
        return spelling(named_grade(book, grade, origin) or grade)

    lawful = book.goods.grades.of(origin) if book.goods.grades else ()
    found: dict[QualityLimit, None] = {}
    for grade in grades or (lawful if len(lawful) == 1 else [""]):
        general = {spelling(one.indicator): one for one in limits if not one.grade}
        own = {spelling(one.indicator): one for one in limits if meant(one.grade) == meant(grade)}
        found |= dict.fromkeys((general | own).values())
    return list(found)
