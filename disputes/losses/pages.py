from django.db.models import Q

from disputes.losses.models import Finding
from disputes.objections.models import Objection
from disputes.rulings.models import Ruling
from toolkit.web.resources import Resource


class Findings(Resource):
    model = Finding
    columns = ("warrant", "ruling", "outcome", "weight", "lost", "spoiled", "secured_under")
    filters = ("outcome",)
    lookups = {"objection": lambda number: Q(ruling__objection__number=number)}
    search = ("warrant__number", "ruling__number")
    ordering = ("-ruling", "pk")
    listed_under = {Ruling: "ruling", Objection: "objection"}
