from typing import Any

from django.db.models import QuerySet, Value
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from rulebook.intake.groups import listed_values
from toolkit.actors import Actor
from toolkit.db.records import Case
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.cutting.stock import read_stock
from warehouses.declarations.models import Declaration
from warehouses.inspections.models import Inspection
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece


def _in_a_shared_lot(inspection: Inspection) -> list[Any]:
    if not (inspection.lot and inspection.subject_model is Declaration):
        return []
    here = {"facility": inspection.facility_id, "lot": inspection.lot}
    return [one.listed for one in read_stock(Piece.objects.filter(**here))] or list(
        Arrival.objects.filter(**here)
    )


class Inspections(Resource):
    model = Inspection
    columns = ("number", "purpose", "product", "lot", "inspector", "facility", "reported_on", "state")
    details = (
        "subject_key",
        "owner",
        "goods",
        "quantity",
        "report_number",
        "weight",
        "temperature",
        "findings",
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
        names = ("producer", "brand", "grade", "size", "slot")
        sources = _in_a_shared_lot(inspection) or [inspection.subject]
        described = (
            listed_values(inspection.described.get(name) or (getattr(one, name, "") for one in sources), name)
            for name in names
        )
        return " · ".join(filter(None, described))
