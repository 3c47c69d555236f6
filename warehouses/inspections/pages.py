from exchange import menus
from exchange.participants.access import Role
from toolkit.db.records import Case
from toolkit.web.resources import Menu, Resource
from warehouses.inspections.models import Inspection


class Inspections(Resource):
    model = Inspection
    columns = ("number", "purpose", "product", "lot", "inspector", "facility", "reported_on", "state")
    details = ("subject_key", "owner", "quantity", "report_number", "weight", "temperature", "findings")
    filters = ("state", "purpose", "product", "reported_on")
    search = ("number", "report_number", "subject_key", "lot")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.GOODS, 28, (Role.EXCHANGE, Role.INSPECTOR, Role.WAREHOUSE, Role.OWNER, Role.MEMBER))
