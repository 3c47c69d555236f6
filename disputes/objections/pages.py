from django.utils.translation import gettext_lazy as _

from disputes.objections.coil_reports import reports_on_coils
from disputes.objections.models import Objection
from exchange import menus
from toolkit.db.records import Case
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Objections(Resource):
    model = Objection
    columns = ("number", "kind", "subject_key", "product", "claimant", "respondent", "opened_on", "state")
    details = (
        "decider",
        "passed_to",
        "third_party",
        "ground",
        "claim",
        "quantity",
        "warrant_numbers",
        "locked_numbers",
        "citation",
        "liability",
        "last_day",
        "inspector",
        "report_number",
        "test_fee",
        "coil_reports",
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

    coil_reports = derived(_("reports, each for its own coil alone"))(reports_on_coils)

    @derived(_("statement"))
    @staticmethod
    def statement(case: Objection) -> str:
        return str(case.own_statement or case.statement)
