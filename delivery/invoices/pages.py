from datetime import date

from django.utils.translation import gettext_lazy as _

from delivery.invoices.margin import margin_day
from delivery.invoices.models import Invoice
from delivery.invoices.noticed import InvoiceTerms
from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from rulebook.working import Working
from toolkit.db.records import Case
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Invoices(Resource):
    model = Invoice
    columns = ("number", "contract", "seller", "receiver", "payment", "due_on", "state")
    details = (
        "kind",
        "subject_key",
        "buyer",
        "member",
        "quantity",
        "price",
        "form",
        "terms",
        "details_due",
        "buyers_details",
        "details_on",
        "details_missed_on",
        "due",
        "reference",
        "given_on",
        "given_time",
        "margin_from",
        "margin",
        "margin_held",
        "margin_short",
        "release",
        "late_charge",
        "agreed_charge",
        "payer_confirmed",
        "payee_confirmed",
        "onward_reference",
        "onward_on",
    )
    filters = ("state", "kind", "product", "opened_on")
    search = ("number", "contract", "subject_key", "reference", "seller__name", "buyer__name")
    joins = ("terms",)
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.DELIVERY, 70, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("given at"))
    @staticmethod
    def given_time(invoice: Invoice) -> str:
        return f"{invoice.given_at:%H:%M}" if invoice.given_at else ""

    @derived(_("margin is taken at the end of"))
    @staticmethod
    def margin_from(invoice: Invoice) -> Working[date] | None:
        return margin_day(invoice) if invoice.needs_margin else None


class Terms(Resource):
    model = InvoiceTerms
    columns = ("product", "kind", "given_to", "working_days", "effective_from", "reference", "state")
    details = (
        "margin_percent",
        "margin_days",
        "fee_from",
        "fee_per_mille",
        "higher_fee_from",
        "higher_fee_per_mille",
        "never_after",
        "penalty_percent",
        "entered_on",
        "withdrawn_on",
    )
    filters = ("product", "kind", "state")
    search = ("reference",)
    ordering = ("-effective_from", "-pk")
    menu = Menu(menus.MARKET, 27)
