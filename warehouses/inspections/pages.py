from datetime import date
from typing import Any

from django.db.models import Min, QuerySet, Value
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from rulebook.intake.groups import listed_values
from rulebook.schema import for_origin
from toolkit.actors import Actor
from toolkit.db.records import Case
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource
from warehouses.inspections.lot_goods import goods_of, named_as, pieces_of
from warehouses.inspections.models import Inspection, Purpose, QualityLimit
from warehouses.inspections.values import values_grid
from warehouses.pieces.models import Piece


class Inspections(Resource):
    model = Inspection
    columns = ("number", "purpose", "product", "lot", "inspector", "facility", "reported_on", "state")
    details = (
        "subject_key",
        "owner",
        "goods",
        "produced_on",
        "quantity",
        "report_number",
        "weight",
        "temperature",
        "findings",
        "values",
    )
    filters = ("state", "purpose", "product", "reported_on")
    search = ("number", "report_number", "subject_key", "lot")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.GOODS, 28, (Role.EXCHANGE, Role.INSPECTOR, Role.WAREHOUSE, Role.OWNER, Role.MEMBER))

    def records(self, actor: Actor) -> QuerySet[Any]:
        return super().records(actor).annotate(seen_by_inspector=Value(actor.role == Role.INSPECTOR))

    @derived(_("concerns"))
    @staticmethod
    def subject_key(inspection: Inspection) -> Any:
        """A link for those who can open the record."""
        return (
            inspection.subject_key if getattr(inspection, "seen_by_inspector", False) else inspection.subject
        )

    @derived(_("goods"))
    @staticmethod
    def goods(inspection: Inspection) -> str:
        """For the inspector, who cannot open the record that the goods belong to."""
        goods = goods_of(inspection)
        names = ("producer", "brand", "grade", "size", "slot")
        described = (listed_values(named_as(inspection, goods, name), name) for name in names)
        return " · ".join(filter(None, described))

    @derived(_("the lot's production date"))
    @staticmethod
    def produced_on(inspection: Inspection) -> date | None:
        """The earliest, where the rulebook limits a lot's dates."""
        rule = for_origin(inspection.book.warehouse.inspection, inspection.origin)
        if not (rule and rule.lot_span_days and inspection.purpose == Purpose.INTAKE):
            return None
        sound = pieces_of(inspection).exclude(standing=Piece.Standing.UNDELIVERABLE)
        return sound.aggregate(day=Min("produced_on"))["day"]

    @derived(_("measured values"))
    @staticmethod
    def values(inspection: Inspection) -> Grid:
        return values_grid(inspection)


class QualityLimits(Resource):
    model = QualityLimit
    columns = ("indicator", "product", "grade", "minimum", "maximum", "measured_in", "effective_from")
    details = ("required", "standard")
    filters = ("product",)
    search = ("indicator", "grade")
    ordering = ("product", "grade", "indicator", "-effective_from")
    menu = Menu(menus.REGISTER, 39, (Role.EXCHANGE, Role.INSPECTOR))
