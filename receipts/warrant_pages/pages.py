from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange import menus
from receipts.issues.models import Issue
from receipts.particulars.amending import UNSEALED
from receipts.particulars.contents import contents_of, counted_on_leaving
from receipts.pickups.models import Pickup
from receipts.reinspection.certificates import certificate_valid_through, is_stale
from receipts.warrant_pages import grids
from receipts.warrant_pages.story import journal_for
from receipts.warrants.cases import WarrantCase, under_case
from receipts.warrants.models import FROZEN, Movement, State, Warrant
from receipts.warrants.numbers import spellings, starting_with
from receipts.warrants.orders import order_grid
from rulebook.working import Working
from toolkit import clock
from toolkit.actors import Actor
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource
from warehouses.suspensions.bars import in_force
from warehouses.suspensions.models import Stop, Suspension


def _is_no(answer: str) -> bool:
    return answer.lower() in ("false", "no", "0")


class Warrants(Resource):
    model = Warrant
    columns = (
        "number",
        "product",
        "quantity",
        "facility",
        "holder",
        "valid_through",
        "claim",
        "frozen",
        "state",
    )
    details = (
        "weight",
        "already_left",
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
        "certificate",
        "needs_reinspection",
        "claim_key",
        "claimant",
        "freezes",
        "held_under",
        "damage",
        "suspensions",
        "piece_count",
        "particulars",
        "quality_papers",
        "packing_list",
    )
    filters = ("state", "product", "claim", "valid_through")
    lookups = {
        "holder": lambda code: Q(holder__code=code),
        "facility": lambda code: Q(facility__code=code),
        "pickup": lambda number: Q(pickups__pickup__number=number),
        "case": under_case,
        "frozen": lambda answer: ~FROZEN if _is_no(answer) else FROZEN,
        "sealed": lambda answer: UNSEALED if _is_no(answer) else ~UNSEALED,
    }
    search = ("number",)
    listed_under = {Issue: "issue", Pickup: "pickup", WarrantCase: "case"}
    menu = Menu(menus.GOODS, 10)
    template = "warrants/story.html"

    @derived(_("certificate valid through"))
    @staticmethod
    def certificate(warrant: Warrant) -> Working[date] | None:
        return certificate_valid_through(warrant, clock.today())

    @derived(_("needs re-inspection before delivery"))
    @staticmethod
    def needs_reinspection(warrant: Warrant) -> bool | None:
        """Left off the page unless it does."""
        return (warrant.state == State.LIVE and is_stale(warrant, clock.today())) or None

    @derived(_("already left"))
    @staticmethod
    def already_left(warrant: Warrant) -> Decimal | None:
        return warrant.loaded or None

    @derived(_("freezes"))
    @staticmethod
    def freezes(warrant: Warrant) -> Grid:
        return order_grid(warrant)

    @derived(_("suspensions"))
    @staticmethod
    def suspensions(warrant: Warrant) -> list[Suspension]:
        """Of delivery from its facility."""
        return in_force(Stop.DELIVERY, facility=warrant.facility_id, product__in=("", warrant.product))

    @derived(_("piece count"))
    @staticmethod
    def piece_count(warrant: Warrant) -> int | None:
        stated = warrant.as_issued.piece_count if warrant.as_issued else None
        return (
            contents_of([warrant.pk])[warrant.pk].count
            or stated
            or counted_on_leaving([warrant]).get(warrant.pk)
        )

    particulars = derived(_("particulars under Civil Code art. 909"))(grids.particulars_grid)
    quality_papers = derived(_("certificates and reports"))(grids.papers_grid)
    packing_list = derived(_("packing list"))(grids.packing_grid)

    def indexed_search(self, text: str) -> Q:
        return starting_with(text)

    def timeline(self, actor: Actor, record: Warrant) -> list[Any]:
        return journal_for(actor, record)


class Movements(Resource):
    model = Movement
    columns = ("day", "warrant", "text", "subject_key", "holder", "claim", "state")
    details = ("sequence", "claim_key", "overlying_freeze", "recorded_at", "user")
    filters = ("day", "warrant")
    search = ("warrant__number", "subject_key")
    menu = Menu(menus.GOODS, 90)

    def indexed_search(self, text: str) -> Q:
        numbers = spellings(text)
        named = list(Warrant.objects.filter(number__in=numbers).values_list("pk", flat=True))
        return Q(warrant__in=named) | Q(subject_key__in=numbers)
