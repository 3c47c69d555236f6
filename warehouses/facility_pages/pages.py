from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from exchange.participants.models import Participant
from rulebook.working import Working
from toolkit import clock
from toolkit.actors import Actor
from toolkit.scope import remembered
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.declarations.capacity import Usage
from warehouses.facilities.models import Capacity, CapacityChange, Facility, Site
from warehouses.guarantees.cover import free_to_issue


class Facilities(Resource):
    model = Facility
    columns = ("code", "name", "kind", "region", "operator")
    details = ("address",)
    filters = ("kind", "region")
    search = ("code", "name")
    ordering = ("code",)
    listed_under = {Participant: "operator"}
    menu = Menu(menus.REGISTER, 20)


def _usage_today() -> Usage:
    return Usage(clock.today())


class Capacities(Resource):
    model = Capacity
    columns = ("product", "facility", "effective_from", "approved", "free", "daily")
    filters = ("product",)
    ordering = ("facility", "product", "-effective_from")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 25)

    def records(self, actor: Actor) -> QuerySet[Any]:
        later = Capacity.objects.filter(
            facility=OuterRef("facility"),
            product=OuterRef("product"),
            effective_from__gt=OuterRef("effective_from"),
            effective_from__lte=actor.day,
        )
        return super().records(actor).annotate(superseded=Exists(later))

    @derived(_("free today"))
    @staticmethod
    def free(capacity: Any) -> Working[Decimal] | None:
        if getattr(capacity, "superseded", True) or capacity.effective_from > clock.today():
            return None
        if capacity.facility.kind == Facility.Kind.FACTORY:
            return free_to_issue(capacity, clock.today())
        return remembered(_usage_today).free(capacity.facility_id, capacity.product, capacity.approved)


class Sites(Resource):
    model = Site
    columns = (
        "code",
        "name",
        "facility",
        "product",
        "is_base",
        "premium",
        "minimum",
        "notice_days",
        "closed_on",
    )
    filters = ("product",)
    search = ("code", "name")
    ordering = ("code",)
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 30)


class CapacityChanges(Resource):
    model = CapacityChange
    columns = ("number", "facility", "product", "daily", "effective_from", "last_day", "state")
    details = ("reason", "opened_on")
    filters = ("state", "product")
    search = ("number", "facility__name")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 26, (Role.EXCHANGE, Role.FACTORY))
