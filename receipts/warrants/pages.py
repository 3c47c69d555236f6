from typing import Any

from django.db.models import Q

from exchange import menus
from receipts.issues.models import Issue
from receipts.pickups.models import Pickup
from receipts.warrants.cases import WarrantCase, under_case
from receipts.warrants.models import Movement, Warrant
from toolkit.web.resources import Menu, Resource


class Warrants(Resource):
    model = Warrant
    columns = ("number", "product", "quantity", "facility", "holder", "valid_through", "claim", "state")
    details = (
        "weight",
        "origin",
        "bonded",
        "producer",
        "brand",
        "grade",
        "size",
        "goods_date",
        "slot",
        "issue",
        "issued_on",
        "validity",
        "claim_key",
        "claimant",
    )
    filters = ("state", "product", "claim", "valid_through")
    lookups = {
        "holder": lambda code: Q(holder__code=code),
        "facility": lambda code: Q(facility__code=code),
        "pickup": lambda number: Q(pickups__pickup__number=number),
        "case": under_case,
    }
    search = ("number",)
    listed_under = {Issue: "issue", Pickup: "pickup", WarrantCase: "case"}
    menu = Menu(menus.GOODS, 10)

    def timeline(self, record: Warrant) -> list[Any]:
        return list(record.movements.select_related("user", "holder").order_by("sequence"))


class Movements(Resource):
    model = Movement
    columns = ("day", "warrant", "text", "subject_key", "holder", "claim", "state")
    details = ("sequence", "claim_key", "recorded_at", "user")
    filters = ("day", "warrant")
    search = ("warrant__number", "subject_key")
    menu = Menu(menus.GOODS, 90)
