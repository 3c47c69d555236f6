from exchange import menus
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import Premium, StorageArea, Tariff, TaxRate

PUBLICATION = ("entered_on", "withdrawn_on")


class Tariffs(Resource):
    model = Tariff
    columns = (
        "product",
        "kind",
        "mode",
        "area",
        "facility",
        "rate",
        "measure",
        "effective_from",
        "reference",
        "state",
    )
    details = PUBLICATION
    filters = ("product", "kind", "mode", "area", "state")
    ordering = ("product", "kind", "-effective_from", "-pk")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.MARKET, 60)


class StorageAreas(Resource):
    model = StorageArea
    columns = ("effective_from", "facility", "slots", "area", "state")
    details = PUBLICATION
    filters = ("area", "state")
    search = ("slots", "facility__name")
    ordering = ("facility", "slots", "-effective_from", "-pk")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 27)


class Premiums(Resource):
    model = Premium
    columns = ("product", "facility", "brand", "grade", "amount", "effective_from", "reference", "state")
    details = PUBLICATION
    filters = ("product", "state")
    search = ("brand", "grade")
    ordering = ("product", "-effective_from", "-pk")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.MARKET, 61)


class TaxRates(Resource):
    model = TaxRate
    columns = ("product", "kind", "rate", "measure", "effective_from", "reference", "state")
    details = PUBLICATION
    filters = ("product", "kind", "state")
    ordering = ("product", "kind", "-effective_from", "-pk")
    menu = Menu(menus.MARKET, 62)
