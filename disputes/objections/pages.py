from disputes.objections.models import Objection
from exchange import menus
from toolkit.db.records import Case
from toolkit.web.resources import Menu, Resource


class Objections(Resource):
    model = Objection
    columns = ("number", "kind", "subject_key", "product", "claimant", "respondent", "opened_on", "state")
    details = (
        "decider",
        "passed_to",
        "ground",
        "claim",
        "quantity",
        "warrant_numbers",
        "locked_numbers",
        "citation",
        "last_day",
        "inspector",
        "report_number",
        "statement",
        "answer",
        "asked",
        "question",
        "reply_by",
        "ruling",
        "closed_on",
    )
    filters = ("state", "kind", "product")
    search = ("number", "subject_key")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.DISPUTES, 10)
