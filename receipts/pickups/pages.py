from datetime import date
from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.ledger.models import Charge
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.pickups import outlook
from receipts.pickups.assessment import stages_of
from receipts.pickups.blame import shortfalls
from receipts.pickups.goods_record import gaps_in, goods_by_warrant
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.repeats import twins_of
from receipts.pickups.settlement import LAPSE_FEE, LATE_FEE
from receipts.pickups.shipment_forms import DETAILS
from rulebook.pickup import Blame
from rulebook.text import Phrase, plain
from rulebook.working import Working
from toolkit import clock
from toolkit.actors import SYSTEM
from toolkit.db.records import about
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource

SHOWN_DIGITS = 4
SIDES = {Blame.OWNER: _("Owner"), Blame.FACTORY: _("Factory")}


class Pickups(Resource):
    model = Pickup
    columns = ("number", "product", "quantity", "owner", "facility", "pickup_day", "state")
    details = (
        "at_stake",
        "last_day_to_act",
        "site",
        "site_premium",
        "method",
        "collector",
        "collector_id_ending",
        "phone",
        "grammage",
        "width",
        "sizes_wanted",
        "full_particulars",
        "opened_on",
        "answer_by",
        "agreed_on",
        "window_end",
        "arrived_on",
        "termination_lodged_on",
        "awaited_price",
        "costs",
        "plan",
        "sizes",
        "goods",
        "gaps",
        "owner_owes",
    )
    filters = ("state", "product", "pickup_day")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 50, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("collector's ID number"))
    @staticmethod
    def collector_id_ending(pickup: Pickup) -> str:
        return f"…{pickup.collector_id[-SHOWN_DIGITS:]}"

    @derived(_("at stake"))
    @staticmethod
    def at_stake(pickup: Pickup) -> str | None:
        chance = outlook.last_chance(pickup, clock.today())
        return str(chance.text) if chance else None

    @derived(_("last day to act"))
    @staticmethod
    def last_day_to_act(pickup: Pickup) -> Working[date] | None:
        running = pickup.state in Pickup.RUNNING and clock.today() <= pickup.terminate_by.value
        provisional = outlook.stands_still(pickup) and clock.today() < pickup.pickup_day
        return pickup.terminate_by if running and not provisional else None

    @derived(_("what each day adds if nothing more is done (CNY)"))
    @staticmethod
    def costs(pickup: Pickup) -> Grid | None:
        return outlook.costs(pickup, clock.today())

    @derived(_("plan and shipments"))
    @staticmethod
    def plan(pickup: Pickup) -> Grid:
        today, rows = clock.today(), []
        blames = shortfalls(SYSTEM, pickup) if pickup.agreed_on else {}
        for stage in stages_of(pickup):
            facts, behind = stage.facts, Decimal(0)
            for day in sorted(day for day in {*facts.plan, *facts.shipments} if day <= stage.through):
                behind += facts.plan.get(day, 0) - facts.shipments.get(day, 0)
                shipped = facts.shipments.get(day)
                rows.append(
                    {
                        "day": day,
                        "planned": facts.plan.get(day),
                        "shipped": shipped and Decimal(plain(shipped)),
                        "left": Decimal(plain(max(behind, Decimal(0))))
                        if pickup.agreed_on and day <= today
                        else None,
                        "blame": str(SIDES[blames[day]]) if day in blames and day < today else None,
                    }
                )
        columns = {
            "day": _("Day"),
            "planned": _("Planned (t)"),
            "shipped": _("Shipped (t)"),
            "left": _("Due, not shipped (t)"),
            "blame": _("Shortfall down to"),
        }
        return Grid(columns, rows)

    @derived(_("sizes shipped"))
    @staticmethod
    def sizes(pickup: Pickup) -> Grid | None:
        sized = pickup.shipments.filter(size__isnull=False, counted__gt=0).values("size").order_by("size")
        rows = list(sized.annotate(tonnes=Sum("counted")))
        return Grid({"size": _("Size (mm)"), "tonnes": _("Shipped (t)")}, rows) if rows else None

    goods = derived(_("goods under each warrant"))(goods_by_warrant)

    @derived(_("missing from the record"))
    @staticmethod
    def gaps(pickup: Pickup) -> Grid | None:
        rows = [{"problem": gap} for gap in gaps_in(pickup)]
        return Grid({"problem": _("What")}, rows) if rows else None

    @derived(_("fees that the owner still owes (CNY)"))
    @staticmethod
    def owner_owes(pickup: Pickup) -> Working[Decimal] | None:
        fees = Charge.objects.filter(
            **about(pickup), kind__in=(LATE_FEE, LAPSE_FEE), state=Charge.State.UNPAID
        )
        owed = sum((fee.outstanding for fee in fees), Decimal(0))
        formula = Phrase("Paid straight to the factory, which itself pursues what stays unpaid")
        rule = pickup.book.require_factory().owner_pays_directly
        return Working(owed, formula, (), pickup.book.cite(rule)) if owed > 0 else None


class Shipments(Resource):
    model = Shipment
    columns = ("number", "pickup", "day", "quantity", "counted", "vehicle", "state")
    details = (
        "product",
        *DETAILS,
        "samples_confirmed_on",
        "samples_kept_through",
        "inspection",
        "own_weight",
        "logged_on",
        "settled_on",
        "repeat",
        "warrants",
    )
    filters = ("day", "state")
    search = ("number", "pickup__number", "vehicle", "sample_seal")
    listed_under = {Pickup: "pickup"}

    @derived(_("same vehicle, weight and day as"))
    @staticmethod
    def repeat(shipment: Shipment) -> str | None:
        """Under this pickup only, since its owner may not see the factory's others."""
        return ", ".join(map(str, twins_of(shipment))) or None

    @derived(_("warrants served"))
    @staticmethod
    def warrants(shipment: Shipment) -> Grid:
        lines = shipment.lines.select_related("warrant").order_by("pk")
        rows = [{"warrant": line.warrant, "quantity": line.quantity} for line in lines]
        return Grid({"warrant": _("Warrant"), "quantity": _("Weight (t)")}, rows)
