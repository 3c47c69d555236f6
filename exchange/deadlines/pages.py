from exchange.deadlines.models import Deadline
from toolkit.web.resources import Resource


class Deadlines(Resource):
    model = Deadline
    columns = ("label", "subject_key", "party", "due", "citation")
    filters = ("due",)
    search = ("subject_key",)
    ordering = ("due", "pk")
