from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import Account, Purse
from exchange.participants.access import seen_by
from exchange.products import ProductField
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, DayField, RecordField
from warehouses.facilities.models import Facility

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


class PeriodForm(ReportForm):
    since = DayField(label=_("First day"), required=False)
    day = DayField(label=_("Last day"), required=False)

    def usual_start(self, day: date) -> date:
        return day.replace(day=1)

    def clean(self) -> None:
        if (day := self.cleaned_data.get("day")) and "since" in self.cleaned_data:
            since = self.cleaned_data["since"] = self.cleaned_data["since"] or self.usual_start(day)
            if since > day:
                self.add_error("since", _("The first day cannot be after the last day."))


def own_warehouses(actor: Actor) -> QuerySet[Facility]:
    return Facility.objects.filter(seen_by(actor, "operator"), kind=Facility.Kind.WAREHOUSE)


class MovementForm(PeriodForm):
    facility = RecordField(Facility, label=_("Warehouse"), required=False)
    product = ProductField(required=False)

    def prepare(self) -> None:
        self.choices_of("facility").narrow(pk__in=own_warehouses(self.actor))
        super().prepare()

    def usual_start(self, day: date) -> date:
        return day


class StatementForm(PeriodForm):
    field_order = ["account"]

    account = RecordField(
        Account, label=_("Account"), error_messages={"required": _("You have no account with entries yet.")}
    )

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
