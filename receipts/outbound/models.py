from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim, Warrant
from rulebook.catalog import rulebook_for
from rulebook.numbers import convert
from rulebook.schema import Rulebook
from toolkit.actors import Actor
from toolkit.db.fields import FigureField, QuantityField, SecretField, WorkingField
from toolkit.db.records import Numbered, Tracked
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.transport import Carried

MAX_TRIES = 5


class Outbound(WarrantCase):
    """Goods leave a warehouse, and their warrants are cancelled (R19)."""

    slug = "outbounds"
    prefix = "CK"
    claim = Claim.OUTBOUND
    spot_too = True
    opposed = ("owner", "facility__operator")

    class State(models.TextChoices):
        APPLIED = "applied", _("Awaiting the warehouse")
        ALLOCATING = "allocating", _("Awaiting the shipping notice")
        APPROVED = "approved", _("Ready to collect")
        VERIFIED = "verified", _("Collector checked")
        RELEASED = "released", _("Awaiting the owner's signature")
        COMPLETED = "completed", _("Completed")
        LAPSED = "lapsed", _("Not collected: turned to spot")
        SPOT_TAKEN = "spot_taken", _("Collected as spot")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        REFUSED = "refused", _("Refused")

    class Method(models.TextChoices):
        OWNER = "owner", _("The owner collects")
        AGENT = "agent", _("An agent collects")
        SHIPMENT = "shipment", _("The warehouse ships")

    HOLDING = (State.APPLIED, State.ALLOCATING, State.APPROVED, State.VERIFIED)
    TO_COLLECT = (*HOLDING, State.LAPSED)
    CONFIRMED = (State.RELEASED, State.COMPLETED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.APPLIED, db_index=True)
    method = models.CharField(_("method"), max_length=10, choices=Method)
    planned_on = models.DateField(_("planned for"), null=True)
    collector = models.CharField(_("collector"), max_length=60)
    collector_id = SecretField(_("collector's ID number"))
    phone = models.CharField(_("phone"), max_length=30)
    agent = models.CharField(_("agent"), max_length=120, blank=True)
    ship_to = models.CharField(_("ship to"), max_length=200, blank=True)
    digest = models.CharField(max_length=100, editable=False)
    wrong_tries = models.PositiveSmallIntegerField(_("wrong tries"), default=0)
    small_lot_agreed = models.BooleanField(_("less than the minimum agreed"), null=True)

    # Where the exchange picks the vault and the bars. Until it has, `facility` is the first warrant's.
    region = models.CharField(_("place of collection"), max_length=40, blank=True)
    general_taxpayer = models.BooleanField(_("general VAT taxpayer"), null=True)
    notified_on = models.DateField(_("shipping notice given on"), null=True)
    shipping_day = models.DateField(_("shipping day"), null=True)

    ready_on = models.DateField(null=True)
    """Since when the collector has been awaited."""
    restored_on = models.DateField(_("restored on"), null=True)
    checked_on = models.DateField(_("collector checked on"), null=True)
    stop_asked_on = models.DateField(_("owner asked to stop on"), null=True)
    leeway = QuantityField(_("difference accepted beyond the limits"), null=True)
    """In all, between the scale and the books."""
    handed_over_on = models.DateField(_("handed over on"), null=True)
    recorded_on = models.DateField(_("handover recorded or corrected on"), null=True)
    scale_weight = QuantityField(_("scale weight"), null=True)
    corrected_weight = QuantityField(null=True)
    """Agreed or upheld, in place of an inspector's figure or the bars' fine weight."""
    weight = QuantityField(_("weight that counts"), null=True)
    weighing = WorkingField(_("weighing"), null=True)
    temperature = FigureField(_("temperature (°C)"), null=True)
    vehicles = models.CharField(_("vehicles or vessel"), max_length=200, blank=True)
    inspected = models.BooleanField(_("inspected on the way out"), null=True)
    reported_on = models.DateField(_("inspection report dated"), null=True)
    objection = models.TextField(_("objection raised at handover"), blank=True)
    released_by = models.CharField(_("signed for the warehouse"), max_length=120, blank=True)
    signed_by = models.CharField(_("signed for the owner"), max_length=120, blank=True)
    signed_on = models.DateField(_("countersigned on"), null=True)
    remarks = models.TextField(_("owner's remarks"), blank=True)

    class Meta:
        verbose_name = _("outbound")
        verbose_name_plural = _("outbounds")
        constraints = [
            models.CheckConstraint(condition=Q(wrong_tries__lte=MAX_TRIES), name="pickup_tries_are_limited"),
            models.CheckConstraint(
                condition=~Q(state__in=["released", "completed"])
                | Q(handed_over_on__isnull=False, weight__isnull=False),
                name="released_goods_are_weighed",
            ),
        ]

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.opened_on)

    @property
    def is_locked(self) -> bool:
        return self.wrong_tries >= MAX_TRIES

    @property
    def loads_gone(self) -> "models.QuerySet[OutboundLoad]":
        return self.loads.filter(state=OutboundLoad.State.LEFT).order_by("pk")

    @property
    def weight_gone(self) -> Decimal:
        return self.loads_gone.aggregate(total=models.Sum("weight"))["total"] or Decimal(0)

    @property
    def has_begun(self) -> bool:
        """Whether any goods have left, or any warrant has been cancelled."""
        return self.loads_gone.exists() or self.lines.exists()


class OutboundLine(models.Model):
    """One cancelled warrant on the confirmation."""

    outbound = models.ForeignKey(Outbound, models.PROTECT, related_name="lines")
    warrant = models.OneToOneField(Warrant, models.PROTECT, related_name="departure")
    left_on = models.DateField(null=True)
    """The last day of its storage. Where it is None, that is the day of its cancellation."""
    pieces = models.PositiveIntegerField()
    scale_weight = QuantityField(null=True)
    measured = QuantityField(null=True)
    """The weight that counts, where that is not the warrant's own."""
    excused = QuantityField(null=True)
    """How much of the outbound's leeway it took."""

    def __str__(self) -> str:
        return f"{self.outbound} {self.warrant}"


class OutboundLoad(Carried, Numbered, Tracked):
    """One truck, wagon or cargo that left under an outbound. Its number is that of its gate pass."""

    slug = "outbound-loads"
    prefix = "CM"
    opposed = ("outbound__owner", "outbound__facility__operator")

    class State(models.TextChoices):
        LEFT = "left", _("Left the warehouse")
        VOID = "void", _("Void")

    outbound = models.ForeignKey(Outbound, models.PROTECT, verbose_name=_("outbound"), related_name="loads")
    state = models.CharField(_("state"), max_length=4, choices=State, default=State.LEFT)
    """A void load was entered by mistake, and counts for nothing."""
    day = models.DateField(_("left on"), db_index=True)
    weight = QuantityField(_("weight"))
    """By the books or, out of a tank, as measured."""
    scale_weight = QuantityField(null=True)
    """As entered, net of packaging."""
    scale_agreed = models.BooleanField(_("may leave beyond the scale difference"), default=False)
    """Whether its goods may leave beyond the scale difference: by agreement or, gold, under objection."""
    scale_denied = models.BooleanField(_("the owner did not agree to the scale weight"), default=False)
    temperature = FigureField(_("temperature (°C)"), null=True)
    driver = models.CharField(_("driver"), max_length=60, blank=True)
    released_by = models.CharField(_("signed for the warehouse"), max_length=120, blank=True)

    class Meta:
        verbose_name = _("outbound load")
        verbose_name_plural = _("outbound loads")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "outbound__owner", "outbound__facility__operator")

    @property
    def facility(self) -> Facility:
        return self.outbound.facility

    @property
    def unit(self) -> str:
        return self.outbound.unit

    @property
    def by_ticket(self) -> Decimal | None:
        """A weighbridge cannot tell the air-dry weight of pulp."""
        if self.net is None or self.outbound.book.warrant.measure == "air_dry":
            return None
        return convert(self.net, "t", self.unit)

    @derived(_("scale weight"))
    def on_scale(self) -> Decimal | None:
        return self.scale_weight or self.by_ticket


class LoadLine(models.Model):
    """A piece on a load, or so much of a warrant that lists none. A load out of a tank has no lines."""

    load = models.ForeignKey(OutboundLoad, models.PROTECT, related_name="lines")
    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="+")
    piece = models.ForeignKey(Piece, models.PROTECT, null=True, related_name="+", db_index=False)
    taken_from = models.ForeignKey(Piece, models.PROTECT, null=True, related_name="+")
    """The row of many bags or bales that the piece was part of until this load."""
    weight = QuantityField()
    """By the books."""
    gap = QuantityField(null=True)
    """How much more the scale showed, or its share of that. None if it was not weighed."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["piece"], name="piece_leaves_once")]

    def __str__(self) -> str:
        return str(self.piece or self.warrant)
