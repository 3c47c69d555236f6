from django.db.models import Count, Q, Sum
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from rulebook.text import Phrase
from toolkit.grids import problem_grid
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource
from warehouses.declarations.models import Declaration
from warehouses.goods import GOODS_FIELDS
from warehouses.intake.checklist import checks_for, unsigned
from warehouses.intake.models import Arrival, Depositor
from warehouses.intake.readiness import still_missing


class Arrivals(Resource):
    model = Arrival
    columns = (
        "number",
        "vehicle",
        "declaration",
        "product",
        "quantity",
        "owner",
        "facility",
        "arrived_on",
        "state",
    )
    template = "intake/arrival.html"
    details = (
        "mode",
        "ticket",
        "gross",
        "tare",
        "net",
        *GOODS_FIELDS,
        "slot",
        "depositor",
        "listing",
        "missing",
        "tally",
        "to_sign",
        "checklist",
    )
    filters = ("state", "product", "arrived_on")
    search = ("number", "declaration__number", "vehicle", "ticket")
    listed_under = {Declaration: "declaration"}
    menu = Menu(menus.GOODS, 25, (Role.EXCHANGE, Role.WAREHOUSE, Role.OWNER, Role.MEMBER))

    @derived(_("still missing for warrants"))
    @staticmethod
    def missing(arrival: Arrival) -> Grid:
        return problem_grid(still_missing(arrival) if arrival.state in Arrival.UNFINISHED else ())

    @derived(_("the packing list comes to"))
    @staticmethod
    def tally(arrival: Arrival) -> Grid:
        parts = {
            Phrase("In proposed warrants (%(count)s)", count=arrival.groups.count()): ~Q(position=None),
            Phrase("Left over"): Q(position=None, faulty=False),
            Phrase("With a problem"): Q(faulty=True),
        }
        totals = {"pieces": Count("pk"), "weight": Sum("weight")}
        rows = [
            {"part": part, **arrival.rows.filter(which).aggregate(**totals), "unit": arrival.unit}
            for part, which in (parts.items() if arrival.listing else ())
        ]
        columns = {"part": _("Part"), "pieces": _("Pieces"), "weight": _("Weight"), "unit": _("Unit")}
        return Grid(columns, rows)

    @derived(_("checklist keys still due"))
    @staticmethod
    def to_sign(arrival: Arrival) -> list[str]:
        due = unsigned(arrival) if arrival.state in Arrival.MAY_LACK_PAPERS else []
        return [check.key for check in due]

    @derived(_("signed for"))
    @staticmethod
    def checklist(arrival: Arrival) -> Grid:
        signed = [check for check in checks_for(arrival) if check.key in arrival.signed]
        rows = [{"check": check.text, "rule": check.citation.phrase()} for check in signed]
        return Grid({"check": _("What"), "rule": _("Rule")}, rows)


class Depositors(Resource):
    model = Depositor
    columns = ("code", "name", "company", "origin", "id_ending", "active")
    filters = ("active",)
    search = ("code", "name", "company")
    menu = Menu(menus.REGISTER, 60, (Role.EXCHANGE, Role.WAREHOUSE))
