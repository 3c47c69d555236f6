from typing import Any

from django.db.models import QuerySet

from exchange import menus
from toolkit.actors import Actor
from toolkit.web.resources import Menu, Resource
from warehouses.brands.models import Brand, Listing


class Brands(Resource):
    model = Brand
    columns = ("producer", "name", "product", "standing")
    filters = ("product",)
    search = ("producer", "name")
    ordering = ("product", "producer", "name")
    menu = Menu(menus.REGISTER, 35)

    def records(self, actor: Actor) -> QuerySet[Any]:
        return super().records(actor).prefetch_related("listings")


class Listings(Resource):
    model = Listing
    columns = ("effective_from", "brand", "standing", "notice")
    filters = ("standing", "effective_from")
    ordering = ("-effective_from", "-pk")
    listed_under = {Brand: "brand"}
