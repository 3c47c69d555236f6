from typing import Any

from django import forms
from django.http import Http404
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.products import ProductField
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from rulebook.timeline import contract_timeline
from toolkit.forms.base import ActionForm


class BoardForm(ActionForm):
    product = ProductField(required=False)


class CheckForm(BoardForm):
    contract = forms.CharField(label=_("Contract"), max_length=8, required=False)

    def clean_contract(self) -> Any:
        try:
            return self.cleaned_data["contract"] and Contract.parse(self.cleaned_data["contract"]).code
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None


def contract_or_404(code: str) -> Contract:
    """Any month of a product whose dates the calendar covers."""
    try:
        contract = Contract.parse(code)
        contract_timeline(rulebook_for(contract.product, contract.first_day), calendar(), contract)
    except Refusal:
        raise Http404 from None
    return contract
