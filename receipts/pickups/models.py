from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.calendar.current import calendar
from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct, Origin
from receipts.warrants.models import Warrant
from rulebook import notice, pickup
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.fields import FigureField, MoneyField, QuantityField, SecretField
from toolkit.db.records import Case, Numbered, Tracked
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility, Site
from warehouses.inspections.models import Inspection


class Pickup(OfProduct, Case):
    slug = "pickups"
    prefix = "TH"
    opposed = ("owner", "facility__operator")

    class State(models.TextChoices):
        APPLIED = "applied", _("Awaiting the factory")
        OFFERED = "offered", _("Awaiting the owner")
        CONFIRMED = "confirmed", _("Confirmed")
        STALLED = "stalled", _("Left to the two sides")
        COMPLETED = "completed", _("Completed")
        TERMINATED = "terminated", _("Terminated")
        LAPSED = "lapsed", pgettext_lazy("a pickup whose owner never came", "Lapsed")
        SETTLED = "settled", _("Ended by agreement")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class Method(models.TextChoices):
        ROAD = "road", _("Road")
        RAIL = "rail", _("Rail")
        WATER = "water", _("Water")

    RUNNING = (State.CONFIRMED, State.STALLED)
    SHIPPING = (*RUNNING, State.COMPLETED, State.TERMINATED)
    """Goods are leaving under it, or may have left."""
    ENDED = (State.COMPLETED, State.TERMINATED, State.LAPSED)
    """Ended by its recorded facts, so that correcting one can set it running again."""

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.APPLIED, db_index=True)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("factory"), related_name="pickups")
    site = models.ForeignKey(Site, models.PROTECT, verbose_name=_("pickup site"), null=True, related_name="+")
    site_premium = MoneyField(_("site premium a tonne"), null=True)
    """As it stood on application."""
    quantity = QuantityField(_("quantity"))
    pickup_day = models.DateField(_("pickup day"))
    method = models.CharField(_("carried by"), max_length=8, choices=Method)
    collector = models.CharField(_("collector"), max_length=60)
    collector_id = SecretField(_("collector's ID number"))
    phone = models.CharField(_("phone"), max_length=30)
    grammage = FigureField(_("grammage (g/m²)"), null=True)
    width = FigureField(_("width (mm)"), null=True)
    sizes_wanted = models.CharField(_("sizes wished for"), max_length=200, blank=True, default="")
    full_particulars = models.BooleanField(_("every load must be fully described"), default=False)
    papers = models.JSONField(default=list)
    """The keys of the rulebook's documents that the factory has uploaded."""
    agreed_on = models.DateField(_("agreed on"), null=True)
    arrived_on = models.DateField(_("checked in on"), null=True)
    termination_lodged_on = models.DateField(_("termination lodged on"), null=True)
    may_terminate_through = models.DateField(null=True)
    """Set when a change to the shipments bares a shortfall that the record had hidden from the owner."""
    days_given_back = models.PositiveSmallIntegerField(default=0)
    """Added to the window, for those on which a freeze that the exchange recorded by mistake barred it."""
    barred = models.JSONField(default=list)
    """The first and last day of each time in which goods could not leave. One that still runs has no last."""
    attendance_lost_on = models.DateField(null=True)
    """When a change to the shipments took away the proof that the owner came."""
    stopped_on = models.DateField(null=True)
    """When it last stalled or ended."""
    price_day = models.DateField(_("priced on"), null=True, db_index=True)
    """Set once goods are terminated, so that a new or corrected price finds the pickup."""
    awaited_price = models.CharField(_("waits for the price of"), max_length=8, blank=True)
    amounts_agreed = models.BooleanField(_("amounts replaced by an agreement"), default=False)
    refund_agreed = models.BooleanField(default=False)
    """An agreement made before any termination, and naming no refund, does not give away a later one."""

    class Meta:
        verbose_name = _("factory pickup")
        verbose_name_plural = _("factory pickups")

    def save(self, **options: Any) -> None:
        if self.site and self.site_premium is None:
            self.site_premium = self.site.premium
        super().save(**options)

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")

    @classmethod
    def read_ahead(cls, locked: Sequence["Pickup"]) -> None:
        """Fetch at once what the nights of these pickups will read. Of that, a night changes only what
        `serve` writes, and `serve` then calls `read_afresh`.
        """
        items = models.Prefetch("items", PickupWarrant.objects.select_related("warrant").order_by("warrant"))
        facts = ("plan", "earlier_plans", "blames", "shipments__lines")
        models.prefetch_related_objects(locked, "owner", "facility__operator", items, *facts)

    @property
    def is_read_ahead(self) -> bool:
        return "items" in getattr(self, "_prefetched_objects_cache", ())

    def read_afresh(self) -> None:
        self._prefetched_objects_cache: dict[str, Any] = {}

    def items_in_order(self) -> list["PickupWarrant"]:
        items = self.items.all()
        return list(items if self.is_read_ahead else items.select_related("warrant").order_by("warrant"))

    def shipped_warrants(self) -> dict[str, date | None]:
        """The number of each warrant that goods have left under, with the day it was cancelled on record."""
        if self.is_read_ahead:
            rows = [(i.warrant.number, i.closed_on, i.restated_on) for i in self.items.all() if i.shipped]
        else:
            shipped = self.items.filter(shipped__gt=0)
            rows = list(shipped.values_list("warrant__number", "closed_on", "restated_on"))
        return {number: closed and max(closed, restated or closed) for number, closed, restated in rows}

    @property
    def book(self) -> Rulebook:
        """A pickup keeps the version of its agreement (R17)."""
        return rulebook_for(self.product, self.agreed_on or self.opened_on)

    @derived(_("factory answers by"))
    def answer_by(self) -> Working[date]:
        """Each counter-proposal gives the factory its days to answer again."""
        countered = self.offers.filter(state="countered").aggregate(day=models.Max("answered_on"))["day"]
        return notice.answer_by(self.book, calendar(), countered or self.opened_on)

    @property
    def site_as_applied(self) -> Site | None:
        """Later changes to a site's terms do not reach a pickup already applied for."""
        if self.site is None or self.pk is None:
            return self.site
        return self.site.history.as_of(self.history.earliest().history_date)

    @derived(_("window ends"))
    def window_end(self) -> Working[date]:
        end = pickup.window_end(self.book, self.pickup_day)
        if not self.days_given_back:
            return end
        formula = Phrase("%(formula)s, put off for the time of a freeze", formula=end.formula)
        return replace(end, value=end.value + self.days_given_back * DAY, formula=formula)

    @property
    def terminate_by(self) -> Working[date]:
        end, later = self.window_end, self.may_terminate_through
        if later is None or later <= end.value:
            return end
        formula = Phrase("Time to decide again, after the record was corrected")
        citation = self.book.cite(self.book.require_factory().termination, readings=("R10", "R23"))
        return Working(later, formula, ((Phrase("Last day of the window"), end.value),), citation)


class PlanDay(Tracked):
    """What is planned for a day. The days that ran under an earlier plan keep their rows."""

    pickup = models.ForeignKey(Pickup, models.PROTECT, related_name="plan")
    day = models.DateField(db_index=True)
    quantity = QuantityField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pickup", "day"], name="one_plan_a_day")]


class EarlierPlan(models.Model):
    """A plan that the two sides replaced, or a freeze stopped. What accrued under it stands (R9)."""

    pickup = models.ForeignKey(Pickup, models.PROTECT, related_name="earlier_plans")
    quantities = models.JSONField()
    through = models.DateField()
    """The last day that it governs."""
    arrived_on = models.DateField(null=True)
    lodged_on = models.DateField(null=True)
    """Of the termination that fell with it."""
    days_given_back = models.PositiveSmallIntegerField(default=0)
    frozen_on = models.DateField(null=True)
    """If it was a freeze that stopped it (R24)."""

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"{self.pickup} {self.through}"

    @property
    def plan(self) -> dict[date, Decimal]:
        return {date.fromisoformat(day): Decimal(quantity) for day, quantity in self.quantities.items()}


class DayBlame(Tracked):
    """Whose fault a day's shortfall is, where attendance alone does not settle it (R9)."""

    pickup = models.ForeignKey(Pickup, models.PROTECT, related_name="blames")
    day = models.DateField()
    owner_fault = models.BooleanField()
    ruled = models.BooleanField(default=False)
    recorded_on = models.DateField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pickup", "day"], name="one_blame_a_day")]


class PickupWarrant(models.Model):
    """How far one warrant of a pickup has been served."""

    class Ending(models.TextChoices):
        SHIPPED = "shipped", _("Shipped and cancelled")
        TERMINATED = "terminated", _("Cancelled: the owner terminated the pickup")
        LAPSED = "lapsed", _("Cancelled: the pickup lapsed")

    pickup = models.ForeignKey(Pickup, models.PROTECT, related_name="items")
    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="pickups")
    shipped = QuantityField(default=Decimal(0))
    terminated = QuantityField(default=Decimal(0))
    closed_on = models.DateField(null=True)
    ending = models.CharField(max_length=12, choices=Ending, blank=True)
    """Blank while it is open, and when an agreement closed it."""
    restated_on = models.DateField(null=True)
    """When the entry was made that gave it this standing. A load can be logged long after its day."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pickup", "warrant"], name="warrant_once_in_a_pickup")]

    def __str__(self) -> str:
        return str(self.warrant)

    @property
    def owed(self) -> Decimal:
        return self.warrant.quantity - self.terminated

    @property
    def remaining(self) -> Decimal:
        return self.owed - self.shipped


class Shipment(OfProduct, Numbered, Tracked):
    slug = "shipments"
    prefix = "FH"
    opposed = ("pickup__facility__operator", "pickup__owner")

    class State(models.TextChoices):
        LOGGED = "logged", _("Logged")
        VOID = "void", _("Void")

    state = models.CharField(_("state"), max_length=8, choices=State, default=State.LOGGED)
    """A void shipment weighs nothing, and has no lines."""
    pickup = models.ForeignKey(Pickup, models.PROTECT, verbose_name=_("pickup"), related_name="shipments")
    day = models.DateField(_("shipped on"))
    quantity = QuantityField(_("weight"))
    counted = QuantityField(_("counted against the plan"), default=Decimal(0))
    """The weight. One load of the day also bears what makes finished warrants count as standard (R12)."""
    logged_on = models.DateField(_("logged or corrected on"), null=True)
    """None for one from a version that served each load on its own."""
    settled_on = models.DateField(_("agreed or ruled on"), null=True)
    """Once set, the factory alone can no longer change its day or weight."""
    cut_on = models.DateField(null=True)
    """When an agreement or a ruling last voided it, lowered its weight or made its day later."""
    vehicle = models.CharField(_("vehicle"), max_length=60, blank=True)
    named = models.JSONField(default=list)
    """The ids of the warrants that the factory named, in its order."""
    origin = models.CharField(_("origin"), max_length=10, choices=Origin, default=Origin.DOMESTIC)
    goods_date = models.DateField(_("earliest goods date"), null=True)
    last_produced_on = models.DateField(_("latest production date"), null=True)
    size = FigureField(_("size (mm)"), null=True)
    producer = models.CharField(_("producer"), max_length=120, blank=True)
    brand = models.CharField(_("brand"), max_length=60, blank=True)
    certificate = models.CharField(_("quality certificate"), max_length=60, blank=True)
    temperature = FigureField(_("temperature (°C)"), null=True)
    sample_seal = models.CharField(_("seal on the samples"), max_length=60, blank=True)
    tank = models.CharField(_("tank"), max_length=40, blank=True, default="")
    samples_confirmed_on = models.DateField(_("samples confirmed on"), null=True)
    produced_on = models.DateField(_("production date of imported goods"), null=True)
    """The earliest, where the goods date is that of arrival in port."""
    grade = models.CharField(_("grade"), max_length=60, blank=True, default="")
    length = FigureField(_("length (m)"), null=True)
    width = FigureField(_("width (mm)"), null=True)
    edge = models.CharField(_("edge"), max_length=60, blank=True, default="")
    packaging = models.CharField(_("packaging"), max_length=60, blank=True, default="")
    grammage = FigureField(_("grammage (g/m²)"), null=True)
    roll_diameter = FigureField(_("roll diameter (mm)"), null=True)
    core_diameter = FigureField(_("core diameter (mm)"), null=True)
    pieces = models.PositiveIntegerField(_("rolls or bags"), null=True)
    kept_apart = models.BooleanField(default=False)
    """False for one from a version that let unlike goods share a warrant. Its result stands."""
    inspection = models.ForeignKey(
        Inspection, models.PROTECT, verbose_name=_("inspection"), null=True, related_name="+"
    )
    own_weight = QuantityField(_("weight by the factory"), null=True)
    """What it weighed before an inspector's report replaced that."""
    certified = QuantityField(null=True)
    """Its share of the weight in that report."""

    class Meta:
        verbose_name = _("shipment")
        verbose_name_plural = _("shipments")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "pickup__owner", "pickup__facility__operator")

    @derived(_("samples kept through"))
    def samples_kept_through(self) -> Working[date] | None:
        book = self.pickup.book
        rule = book.require_factory().sealed_samples
        if rule is None:
            return None
        formula = Phrase("Shipping day + %(days)s days", days=rule.days)
        return Working(
            self.day + rule.days * DAY, formula, ((Phrase("Shipping day"), self.day),), book.cite(rule)
        )


class ShipmentLine(models.Model):
    shipment = models.ForeignKey(Shipment, models.PROTECT, related_name="lines")
    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="+")
    quantity = QuantityField()

    def __str__(self) -> str:
        return f"{self.shipment} {self.warrant}"
