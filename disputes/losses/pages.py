from django.db.models import Q

from disputes.losses.models import Finding, HeldAward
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


class HeldAwards(Resource):
    model = HeldAward
    columns = ("number", "objection", "secured_under", "amount", "paid_out", "state")
    filters = ("state", "objection")
    search = ("number", "objection__number", "secured_under")
    listed_under = {Objection: "objection"}
