from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from rulebook.working import Working
from toolkit import clock
from toolkit.grids import problem_grid
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource
from warehouses.cutting.workbench import workbench_of
from warehouses.declarations.capacity import free_capacity
from warehouses.declarations.models import Declaration, DeclarationTerms


class Declarations(Resource):
    model = Declaration
    columns = ("number", "product", "quantity", "owner", "facility", "opened_on", "valid_through", "state")
    details = (
        "member",
        "producer",
        "brand",
        "grade",
        "unstated",
        "expected_on",
        "resubmitted_on",
        "decide_by",
        "free_capacity",
        "approved_on",
        "extension_asked",
        "log_by",
        "arrived",
        "found_delivered",
        "trucks",
        "warranted",
        "warrants_possible",
        "missing",
        "warnings",
        "proposed",
        "loose",
        "deposit",
        "refunded",
        "forfeited",
    )
    template = "intake/declaration.html"
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 20, (Role.EXCHANGE, Role.MEMBER, Role.OWNER, Role.WAREHOUSE))

    @derived(_("free capacity"))
    @staticmethod
    def free_capacity(declaration: Declaration) -> Working[Decimal] | None:
        if declaration.approved_on or declaration.state in (
            Declaration.State.REJECTED,
            Declaration.State.WITHDRAWN,
        ):
            return None
        return free_capacity(declaration.facility, declaration.product, clock.today())

    @derived(_("left out of the declaration"))
    @staticmethod
    def unstated(declaration: Declaration) -> Grid:
        return problem_grid(() if declaration.approved_on else declaration.unstated)

    @derived(_("trucks so far"))
    @staticmethod
    def trucks(declaration: Declaration) -> int | None:
        return len(workbench_of(declaration).trucks) if declaration.approved_on else None

    @derived(_("warrants that could be made now"))
    @staticmethod
    def warrants_possible(declaration: Declaration) -> int | None:
        return workbench_of(declaration).possible

    @derived(_("still missing for warrants"))
    @staticmethod
    def missing(declaration: Declaration) -> Grid:
        return workbench_of(declaration).missing

    @derived(_("to look into"))
    @staticmethod
    def warnings(declaration: Declaration) -> Grid:
        return Grid({"problem": _("What")}, [{"problem": one} for one in workbench_of(declaration).warnings])

    @derived(_("proposed warrants"))
    @staticmethod
    def proposed(declaration: Declaration) -> Grid:
        return workbench_of(declaration).proposed

    @derived(_("in stock under no warrant"))
    @staticmethod
    def loose(declaration: Declaration) -> Grid:
        return workbench_of(declaration).loose


class Terms(Resource):
    model = DeclarationTerms
    columns = ("product", "effective_from", "deposit_rate", "approval_days", "notice")
    details = ("inbound_minimum", "outbound_minimum", "less_by_agreement")
    filters = ("product",)
    ordering = ("product", "-effective_from")
    menu = Menu(menus.REGISTER, 38, (Role.EXCHANGE, Role.MEMBER))
