from delivery.reductions.models import Reduction, ReductionLine
from exchange import menus
from exchange.participants.access import Role
from toolkit.web.resources import Menu, Resource


class Reductions(Resource):
    model = Reduction
    columns = ("number", "contract", "day", "settlement", "matched", "unfilled")
    details = ("product",)
    filters = ("product", "day")
    search = ("number", "contract")
    menu = Menu(menus.DELIVERY, 74, (Role.EXCHANGE,))


class ReductionLines(Resource):
    model = ReductionLine
    columns = ("trader", "reduction", "kind", "purpose", "lots", "per_unit", "tier", "closed")
    filters = ("kind",)
    search = ("trader",)
    ordering = ("-reduction", "pk")
    listed_under = {Reduction: "reduction"}
