from exchange import menus
from exchange.participants.access import Role
from toolkit.web.resources import Menu, Resource
from warehouses.declarations.models import Declaration


class Declarations(Resource):
    model = Declaration
    columns = ("number", "product", "quantity", "owner", "facility", "opened_on", "valid_through", "state")
    details = (
        "member",
        "producer",
        "grade",
        "expected_on",
        "decide_by",
        "approved_on",
        "arrived",
        "deposit",
        "refunded",
        "forfeited",
    )
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 20, (Role.EXCHANGE, Role.MEMBER, Role.OWNER, Role.WAREHOUSE))
