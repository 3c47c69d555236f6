from disputes.objections.models import Objection
from exchange import menus
from toolkit.db.records import Case
from toolkit.web.resources import Menu, Resource


class Objections(Resource):
    model = Objection
    columns = ("number", "kind", "subject_key", "product", "claimant", "respondent", "opened_on", "state")
    details = ("last_day", "inspector", "report_number", "statement", "ruling")
    filters = ("state", "kind", "product")
    search = ("number", "subject_key")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.DISPUTES, 10)
