"""The cells of a packing list's row as inputs, under the keys of its columns."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from rulebook.intake import ListedPiece
from rulebook.schema import Rulebook
from rulebook.text import plain
from toolkit.files.texts import narrowed
from toolkit.forms.fields import DayField, NumberField, QuantityField
from warehouses.packing.columns import packing_columns
from warehouses.packing.reading import CONTROL, LONGEST, LONGEST_TEXT

TYPED = ("number", "label_weight", "measured_weight", "count", "purity", "batch", "produced_on")
"""The columns of a list that is typed whole."""


class TextCell(forms.CharField):
    """Full-width letters and digits are read as in a file, since scanners type through the input method."""

    default_validators = [RegexValidator(CONTROL, _("Use plain text."), inverse_match=True)]

    def to_python(self, value: Any) -> str:
        return narrowed(super().to_python(value) or "")


def _count(label: StrOrPromise) -> forms.Field:
    # A browser would drop a mistyped figure from an input of type "number".
    widget = forms.TextInput({"inputmode": "numeric", "class": "number"})
    return forms.IntegerField(label=label, required=False, min_value=1, widget=widget)


def _figure(label: StrOrPromise, least: str = "0", most: str = "999999") -> forms.Field:
    limits = {"min_value": Decimal(least), "max_value": Decimal(most), "decimal_places": 4}
    return NumberField(label=label, required=False, **limits)


def cell_fields(*, number_required: bool) -> dict[str, forms.Field]:
    texts = {
        "producer": _("Producer"),
        "brand": _("Brand"),
        "grade": _("Grade"),
        "size": _("Size"),
        "slot": _("Slot"),
        "inspection_lot": _("Inspection lot"),
        "quality_class": _("Quality class"),
        "shape": _("Shape"),
        "form": pgettext_lazy("of goods", "Form"),
        "packaging": _("Packaging"),
        "edge": _("Edge"),
        "bill_of_lading": _("Bill of lading"),
    }
    scanned = forms.TextInput({"data-scanned": True, "autocomplete": "off", "spellcheck": "false"})
    return {
        "number": TextCell(
            label=_("Piece number"), max_length=LONGEST["number"], required=number_required, widget=scanned
        ),
        "label_weight": QuantityField(label=_("Label weight"), required=False),
        "measured_weight": QuantityField(label=_("Measured weight"), required=False),
        "count": _count(_("Bags, bales or rolls")),
        "purity": _figure(_("Purity, per cent"), "1", "100"),
        "batch": TextCell(label=_("Batch"), max_length=LONGEST_TEXT, required=False),
        "produced_on": DayField(label=_("Produced on"), required=False),
        "pieces_per_bundle": _count(_("Ingots in the bundle")),
        "air_dry_percent": _figure(_("Air-dry percentage"), "1", "200"),
        "diameter": _figure(_("Diameter, mm")),
        "length": _figure(_("Length, m")),
        "thickness": _figure(_("Thickness, mm")),
        "width": _figure(_("Width, mm")),
        "grammage": _figure(_("Grammage, g/m²")),
        "roll_diameter": _figure(_("Roll diameter, mm")),
        "core_diameter": _figure(_("Core diameter, mm")),
        **{
            key: TextCell(label=label, max_length=LONGEST.get(key, LONGEST_TEXT), required=False)
            for key, label in texts.items()
        },
        "imported_on": DayField(label=_("Customs or port date"), required=False),
    }


def keys_for(book: Rulebook) -> set[str]:
    return {column.key for column in packing_columns(book)}


def attribute_of(key: str) -> str:
    return "lot" if key == "inspection_lot" else key


def cell_of(piece: ListedPiece, key: str) -> Any:
    """As an input shows it."""
    value = getattr(piece, attribute_of(key))
    if isinstance(value, Decimal):
        return plain(value * 100 if key == "purity" else value)
    return value


def with_cells(piece: ListedPiece, cells: Mapping[str, Any]) -> ListedPiece:
    values = {attribute_of(key): value for key, value in cells.items()}
    if values.get("purity"):
        values["purity"] /= 100
    return replace(piece, **values)
