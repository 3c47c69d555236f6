from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Delivery, Proposal, Statement
from delivery.deliveries.planning import CAUSES, ODD_LOTS
from delivery.deliveries.prices import announced
from delivery.handover.checks import close_out_problems
from delivery.handover.models import Settlement
from exchange import menus
from exchange.ledger.models import Charge
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.warrants.numbers import as_ranges
from rulebook.working import Working
from toolkit.db.records import about
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility

SALE_COLUMNS = {
    "facility": _("Facility"),
    "count": _("Warrants"),
    "price": _("Price"),
    "premium": _("Premium"),
    "payment": _("Payment"),
}


class Deliveries(Resource):
    model = Delivery
    columns = ("number", "contract", "product", "count", "opened_on", "state")
    details = (
        "last_trading_day",
        "first_day",
        "last_day",
        "tenders_close_at",
        "price",
        "bonded_price",
        "missing_prices",
        "published_bonded_price",
        "completed_on",
    )
    filters = ("state", "product")
    search = ("number", "contract")
    menu = Menu(menus.DELIVERY, 40, (Role.EXCHANGE,))

    @derived(_("delivery price"))
    @staticmethod
    def price(delivery: Delivery) -> Working[Decimal] | None:
        return announced(delivery).price

    @derived(_("bonded delivery price"))
    @staticmethod
    def bonded_price(delivery: Delivery) -> Working[Decimal] | None:
        return announced(delivery).bonded_price

    @derived(_("no delivery price yet"))
    @staticmethod
    def missing_prices(delivery: Delivery) -> str:
        found = announced(delivery)
        return "" if found.price else found.missing


class Statements(Resource):
    model = Statement
    columns = ("number", "contract", "party", "side", "count", "tendered", "delivered", "state")
    details = (
        "delivery",
        "product",
        "lots",
        "close_out",
        "tenders_close_at",
        "price",
        "tendered_warrants",
        "facilities",
        "intended_at",
        "defaulted",
        "odd_lots_defaulted",
        "payment",
        "settlements",
        "default_charges",
    )
    filters = ("state", "side", "product")
    search = ("number", "delivery__contract", "party__name", "party__code")
    joins = ("delivery",)
    listed_under = {Delivery: "delivery"}
    menu = Menu(menus.DELIVERY, 41, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("delivery price"))
    @staticmethod
    def price(statement: Statement) -> Working[Decimal] | None:
        return announced(statement.delivery).price

    @derived(_("warrants are tendered by"))
    @staticmethod
    def tenders_close_at(statement: Statement) -> datetime | None:
        return statement.delivery.tenders_close_at if statement.side == Statement.Side.SELLER else None

    @derived(_("to be closed out, in default"))
    @staticmethod
    def close_out(statement: Statement) -> str:
        if statement.state != Statement.State.OPEN:
            return ""
        day = statement.delivery.closes_on
        return " ".join(map(str, close_out_problems(statement.party, statement.product, statement.lots, day)))

    @derived(_("tendered"))
    @staticmethod
    def tendered_warrants(statement: Statement) -> str:
        return as_ranges(statement.held.values_list("number", flat=True))

    @derived(_("preferred facilities"))
    @staticmethod
    def facilities(statement: Statement) -> list[Facility]:
        found = Facility.objects.in_bulk(statement.preferred, field_name="code")
        return [found[code] for code in statement.preferred]

    @derived(_("warrants and money exchanged"))
    @staticmethod
    def settlements(statement: Statement) -> Grid:
        own = Settlement.objects.filter(**about(statement.delivery), **{statement.side: statement.party_id})
        rows = [
            {"settlement": one, **{name: getattr(one, name) for name in SALE_COLUMNS}, "payment": one.working}
            for one in own.select_related("facility").order_by("pk")
        ]
        return Grid({"settlement": _("Settlement"), **SALE_COLUMNS}, rows)

    @derived(_("defaults"))
    @staticmethod
    def default_charges(statement: Statement) -> Grid:
        party = statement.party_id
        charges = Charge.objects.filter(Q(payer=party) | Q(payee=party), **about(statement.delivery))
        rows = [
            {
                "charge": one,
                "kind": one.get_kind_display(),
                "payer": one.payer,
                "payee": one.payee,
                "amount": one.working,
            }
            for one in charges.select_related("payer", "payee").order_by("pk")
        ]
        columns = {
            "charge": _("Charge"),
            "kind": _("Kind"),
            "payer": _("Payer"),
            "payee": _("Payee"),
            "amount": _("Amount"),
        }
        return Grid(columns, rows)


def _with_amounts(row: dict[str, Any], *names: str) -> dict[str, Any]:
    return row | {name: Decimal(row[name]) for name in names}


class Proposals(Resource):
    model = Proposal
    columns = ("number", "delivery", "delivered", "undelivered", "payment", "state")
    details = ("price", "defaults", "sales")
    filters = ("state",)
    listed_under = {Delivery: "delivery"}

    @derived(_("who would default"))
    @staticmethod
    def defaults(proposal: Proposal) -> Grid:
        columns = {
            "party": _("Party"),
            "cause": _("Why"),
            "count": _("Warrants"),
            ODD_LOTS: _("Odd lots"),
            "payee": _("Pays"),
            "amount": _("Amount"),
        }
        rows = [{ODD_LOTS: 0} | row for row in proposal.outcome["defaults"]]
        return Grid(columns, [_with_amounts(row, "amount") | {"cause": CAUSES[row["cause"]]} for row in rows])

    @derived(_("who gets which warrants"))
    @staticmethod
    def sales(proposal: Proposal) -> Grid:
        columns = {
            "buyer": _("Buyer"),
            "seller": _("Seller"),
            **SALE_COLUMNS,
            "reserves": _("Reserves"),
            "warrants": _("Warrant numbers"),
        }
        return Grid(
            columns, [_with_amounts(row, "price", "premium", "payment") for row in proposal.outcome["sales"]]
        )
