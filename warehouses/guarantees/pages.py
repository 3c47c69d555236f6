from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from rulebook.working import Working
from toolkit import clock
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility
from warehouses.guarantees.cover import Cover
from warehouses.guarantees.models import CoverRate, Guarantee, NetAssets

ROLES = (Role.EXCHANGE, Role.FACTORY)


class Guarantees(Resource):
    model = Guarantee
    columns = ("number", "facility", "kind", "guarantor", "amount", "drawn", "ends_on", "state")
    details = ("reference", "starts_on", "undrawn", "asked_amount", "cover_held", "cover_needed")
    filters = ("state", "kind")
    search = ("number", "guarantor", "reference", "facility__name")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.MONEY, 50, ROLES)

    @derived(_("the factory's cover today"))
    @staticmethod
    def cover_held(guarantee: Any) -> Decimal:
        return Cover(guarantee.facility, clock.today()).held

    @derived(_("cover needed today"))
    @staticmethod
    def cover_needed(guarantee: Any) -> Working[Decimal]:
        return Cover(guarantee.facility, clock.today()).needed


class CoverRates(Resource):
    model = CoverRate
    columns = ("product", "facility", "effective_from", "rate", "waived", "letter_waived")
    filters = ("product",)
    ordering = ("facility", "product", "-effective_from")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 27, ROLES)


class Statements(Resource):
    model = NetAssets
    columns = ("as_of", "facility", "amount")
    ordering = ("facility", "-as_of")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 28, (Role.EXCHANGE,))
