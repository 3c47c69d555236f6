from exchange import menus
from exchange.participants.access import OPERATING_ROLES, Role
from receipts.quality_papers.models import Certificate
from toolkit.web.resources import Menu, Resource


class Certificates(Resource):
    model = Certificate
    columns = ("number", "product", "facility", "filed_on")
    filters = ("product",)
    search = ("number",)
    menu = Menu(menus.GOODS, 86, (Role.EXCHANGE, *OPERATING_ROLES))
