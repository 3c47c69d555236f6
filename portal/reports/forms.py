from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import Account, Purse
from exchange.products import ProductField
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, DayField, RecordField

MOST_ACCOUNTS_OFFERED = 200


class ReportForm(ActionForm):
    """What is left blank takes its default, and the form shows it."""

    def prepare(self) -> None:
        given = {name: self.data.get(name) for name in self.fields}
        self.data = {name: value for name, value in given.items() if value}
        self.data = self.defaults() | self.data

    def defaults(self) -> dict[str, Any]:
        return {"day": self.actor.day}

    def clean_day(self) -> date:
        day: date = self.cleaned_data["day"]
        if day > self.actor.day:
            raise forms.ValidationError(
                _("Give a day no later than today, %(today)s."), params={"today": self.actor.day}
            )
        return day


class StockForm(ReportForm):
    day = DayField(label=_("Day"), required=False)
    product = ProductField(required=False)


class HoldingsForm(StockForm):
    holder = CodeField(label=_("Holder's code"), required=False)
    by = forms.ChoiceField(
        label=_("Rows"), choices=[("total", _("Totals")), ("warrant", _("Each warrant"))], required=False
    )

    def defaults(self) -> dict[str, Any]:
        return super().defaults() | {"by": "total"}


class StatementForm(ReportForm):
    account = RecordField(
        Account, label=_("Account"), error_messages={"required": _("You have no account with entries yet.")}
    )
    since = DayField(label=_("First day"), required=False)
    day = DayField(label=_("Last day"), required=False)

    def prepare(self) -> None:
        field = self.choices_of("account")
        field.queryset = field.queryset.select_related("participant")
        if field.queryset.count() > MOST_ACCOUNTS_OFFERED:
            field.widget = forms.TextInput({"placeholder": f"C001.{Purse.RESERVE}"})
        super().prepare()

    def defaults(self) -> dict[str, Any]:
        accounts = self.choices_of("account").queryset
        own = accounts.filter(participant=self.actor.party_id)
        usual = own.filter(kind=Purse.RESERVE).first() or own.first() or accounts.first()
        return super().defaults() | {"account": usual and usual.code}

    def clean(self) -> None:
        if (day := self.cleaned_data.get("day")) and "since" in self.cleaned_data:
            since = self.cleaned_data["since"] = self.cleaned_data["since"] or day.replace(day=1)
            if since > day:
                self.add_error("since", _("The first day cannot be after the last day."))
