from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from disputes.rulings.models import Ruling
from toolkit.web.facts import derived
from toolkit.web.resources import Resource


class Rulings(Resource):
    model = Ruling
    columns = ("number", "objection", "outcome", "amount", "proposed_by", "proposed_on", "state")
    details = ("test_fee", "at_fault", "quantity", "days_upheld", "reason", "reviewed_by", "remark")
    filters = ("state", "objection")
    search = ("number", "objection__number")
    joins = ("proposer", "objection")
    listed_under = {Objection: "objection"}

    @derived(_("proposed by"))
    @staticmethod
    def proposed_by(ruling: Ruling) -> str:
        return str(ruling.proposer)

    @derived(_("reviewed by"))
    @staticmethod
    def reviewed_by(ruling: Ruling) -> str:
        return str(ruling.reviewer or "")
