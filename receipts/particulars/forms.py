"""What a keeper states in its own words, at issue or afterwards."""

from collections.abc import Iterator, Mapping

from django import forms
from django.utils.translation import gettext_lazy as _

from receipts.particulars.items import Item
from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.forms.base import ActionForm


class PackagesForm(ActionForm):
    packaging = forms.CharField(
        label=Item.PACKAGING.label,
        max_length=120,
        required=False,
        help_text=_("Such as “bundles in steel straps”. A packing list that says so itself comes first."),
    )
    piece_count = forms.IntegerField(
        label=Item.PIECE_COUNT.label,
        min_value=1,
        max_value=1_000_000,
        required=False,
        help_text=_("Of each warrant, where it lists no pieces. For paper, its rolls."),
    )
    marks = forms.CharField(
        label=Item.MARKS.label,
        max_length=120,
        required=False,
        help_text=_("Any besides the brand, the batches and the piece numbers."),
    )
    issued_at = forms.CharField(label=Item.ISSUED_AT.label, max_length=200, required=False)


class ParticularsForm(PackagesForm):
    issued_by = forms.CharField(label=Item.ISSUED_BY.label, max_length=120, required=False)
    depositor_name = forms.CharField(label=Item.DEPOSITOR.label, max_length=120, required=False)
    depositor_address = forms.CharField(label=Item.ADDRESS.label, max_length=200, required=False)


def unfit(stated: Mapping[str, object], book: Rulebook, *, lists_pieces: bool) -> Iterator[Problem]:
    """What cannot be said of these goods."""
    for name in ("packaging", "piece_count") if book.liquid else ():
        if stated.get(name):
            yield Problem(Phrase("These goods are in bulk."), name)
    if lists_pieces and stated.get("piece_count"):
        yield Problem(Phrase("The pieces under these warrants are counted from their list."), "piece_count")
