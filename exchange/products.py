"""The rulebook's products, as Django fields."""

from functools import cache
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from rulebook.catalog import product_codes, versions


class Origin(models.TextChoices):
    DOMESTIC = "domestic", _("Domestic")
    IMPORTED = "imported", _("Imported")


def product_label(code: str) -> str:
    book = versions(code)[-1]
    return f"{code} {book.name_zh if (get_language() or '').startswith('zh') else book.phrase}"


def product_choices() -> list[tuple[str, str]]:
    return _choices_in(get_language())


@cache
def _choices_in(language: str | None) -> list[tuple[str, str]]:
    return [(code, product_label(code)) for code in product_codes()]


class OfProduct(models.Model):
    product = models.CharField(_("product"), max_length=4, choices=product_choices)

    class Meta:
        abstract = True

    @property
    def unit(self) -> str:
        return versions(self.product)[-1].unit


class ProductField(forms.ChoiceField):
    def __init__(self, *, factory: bool = False, **options: Any) -> None:
        def choices() -> list[tuple[str, str]]:
            offered = [
                (code, name) for code, name in product_choices() if versions(code)[-1].factory or not factory
            ]
            return [("", "—"), *offered]

        super().__init__(label=_("Product"), choices=choices, **options)

    def to_python(self, value: Any) -> str:
        return str(super().to_python(value)).upper()

    def describe(self, code: str) -> str:
        return code
