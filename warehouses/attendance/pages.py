from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from rulebook.text import Phrase
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.attendance.models import Attendance
from warehouses.declarations.models import Declaration
from warehouses.intake.models import Arrival


class Attendances(Resource):
    model = Attendance
    columns = ("number", "declaration", "day", "person", "state")
    details = ("arrivals", "answer_by", "reservations", "seen", "seen_person", "rule")
    filters = ("state", "day")
    search = ("number", "declaration__number")
    listed_under = {Declaration: "declaration", Arrival: "trucks"}
    menu = Menu(menus.GOODS, 26, (Role.EXCHANGE, Role.WAREHOUSE, Role.OWNER, Role.MEMBER))

    @derived(_("arrivals"))
    @staticmethod
    def arrivals(attendance: Attendance) -> str:
        return ", ".join(attendance.trucks.order_by("pk").values_list("number", flat=True))

    @derived(_("rule"))
    @staticmethod
    def rule(attendance: Attendance) -> Phrase:
        return attendance.citation.phrase()
