"""Form fields for single values, forgiving of how people type and strict about limits."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from toolkit.actors import Actor
from toolkit.db.records import Record
from toolkit.forms.base import ActionForm

GROUPED_DIGITS = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


def half_width(value: Any) -> Any:
    return unicodedata.normalize("NFKC", value).strip() if isinstance(value, str) else value


class NumberField(forms.DecimalField):
    def __init__(self, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput({"inputmode": "decimal", "class": "number"}))
        super().__init__(**options)

    def to_python(self, value: Any) -> Any:
        text = half_width(value)
        if isinstance(text, str) and GROUPED_DIGITS.fullmatch(text):
            text = text.replace(",", "")
        return super().to_python(text)


class QuantityField(NumberField):
    def __init__(self, **options: Any) -> None:
        limits = {"min_value": Decimal("0.000001"), "max_value": Decimal(100_000_000), "decimal_places": 6}
        super().__init__(**limits | options)


class MoneyField(NumberField):
    def __init__(self, **options: Any) -> None:
        limits = {"min_value": Decimal("0.01"), "max_value": Decimal(100_000_000_000), "decimal_places": 2}
        super().__init__(**limits | options)


class DayField(forms.DateField):
    default_validators = [MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2089, 12, 31))]
    default_error_messages = {"invalid": _("Enter a date as year-month-day, such as 2026-10-03.")}

    def __init__(self, **options: Any) -> None:
        options.setdefault("widget", forms.DateInput({"type": "date"}, format="%Y-%m-%d"))
        formats = ["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y年%m月%d日"]
        super().__init__(input_formats=formats, **options)

    def to_python(self, value: Any) -> date | None:
        return super().to_python(half_width(value))


class CodeField(forms.CharField):
    """A business key, which appears in URLs."""

    default_validators = [
        RegexValidator(r"\A[A-Z0-9][A-Z0-9_-]*\Z", _("Use letters, digits, hyphens and underscores."))
    ]

    def __init__(self, *, max_length: int = 20, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(half_width(value)) or "").upper()


class NoteField(forms.CharField):
    def __init__(self, *, max_length: int = 2000, **options: Any) -> None:
        super().__init__(max_length=max_length, widget=forms.Textarea({"rows": 3}), **options)


class RecordField(forms.ModelChoiceField[Any]):
    """One record by its key, from among those that the actor may see."""

    def __init__(self, model: type[Record], where: Q | None = None, **options: Any) -> None:
        self.model, self.where = model, where or Q()
        super().__init__(model._default_manager.none(), to_field_name=model.key_field, **options)

    def limit_to(self, actor: Actor) -> None:
        self.queryset = self.model.visible_to(actor).filter(self.where).order_by(self.model.key_field)

    def narrow(self, **conditions: Any) -> None:
        assert self.queryset is not None
        self.queryset = self.queryset.filter(**conditions)

    def sole_choice(self) -> Any:
        assert self.queryset is not None
        choices = list(self.queryset[:2])
        return choices[0].key if len(choices) == 1 else None

    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(value)
        except ValidationError:
            raise ValidationError(_("“%(key)s” is not one of your choices."), params={"key": value}) from None


class ReasonForm(ActionForm):
    reason = NoteField(label=_("Reason"))
