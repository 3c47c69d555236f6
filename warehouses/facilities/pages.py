from exchange import menus
from exchange.participants.models import Participant
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Capacity, Facility, Site


class Facilities(Resource):
    model = Facility
    columns = ("code", "name", "kind", "region", "operator")
    details = ("address",)
    filters = ("kind", "region")
    search = ("code", "name")
    ordering = ("code",)
    listed_under = {Participant: "operator"}
    menu = Menu(menus.REGISTER, 20)


class Capacities(Resource):
    model = Capacity
    columns = ("product", "facility", "effective_from", "approved", "daily")
    filters = ("product",)
    ordering = ("facility", "product", "-effective_from")
    listed_under = {Facility: "facility"}


class Sites(Resource):
    model = Site
    columns = ("code", "name", "facility", "product", "is_base", "premium", "minimum", "notice_days")
    filters = ("product",)
    search = ("code", "name")
    ordering = ("code",)
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 30)
