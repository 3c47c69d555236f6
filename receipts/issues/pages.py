from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from exchange.participants.models import Participant
from receipts.issues.doubts import doubts_about
from receipts.issues.models import Issue
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.declarations.models import Declaration
from warehouses.goods import GOODS_FIELDS
from warehouses.intake.models import Arrival


class Issues(Resource):
    model = Issue
    columns = ("number", "product", "count", "quantity", "facility", "owner", "opened_on", "state")
    details = ("declaration", "arrival", "recalled_on", *GOODS_FIELDS, "site", "member", "warnings")
    filters = ("state", "product")
    search = ("number", "owner__name")
    lookups = {
        "arrival": lambda number: Q(pk__in=Issue.objects.filter(trucks__number=number).values("pk")),
        "declaration": lambda number: Q(declaration__number=number),
    }
    listed_under = {Arrival: "arrival", Declaration: "declaration"}
    menu = Menu(menus.GOODS, 30, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))

    warnings = derived(_("to look into"))(doubts_about)

    @derived(_("member"))
    @staticmethod
    def member(issue: Issue) -> Participant | None:
        return issue.owner.member
