from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import is_exchange, on_behalf
from exchange.participants.models import Participant
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import EVERYTHING, Record
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival, ListedRow

CODE_PREFIX = "HJ"


class Piece(OfProduct, Record):
    """A bundle, coil, bag, bale or bar that a warehouse has taken in."""

    slug = "pieces"

    class Standing(models.TextChoices):
        LOOSE = "loose", _("Loose")
        UNDELIVERABLE = "undeliverable", _("Undeliverable")
        APPLIED = "applied", _("Warrant applied for")
        WARRANTED = "warranted", _("Under a warrant")

    UNDER_NO_WARRANT = (Standing.LOOSE, Standing.UNDELIVERABLE, Standing.APPLIED)

    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="pieces")
    number = models.CharField(_("piece number"), max_length=60, db_index=True)
    producer = models.CharField(_("producer"), max_length=120, blank=True)
    batch = models.CharField(_("batch"), max_length=60, blank=True)
    produced_on = models.DateField(_("produced on"), null=True)
    weight = QuantityField(_("weight"))
    """The weight that counts on a warrant: by label, by scale or fine, as the rulebook says."""
    gross = QuantityField(_("gross weight"), null=True)
    purity = QuantityField(_("purity"), null=True)
    """A fraction, such as 0.9999."""
    count = models.PositiveIntegerField(_("bags, bales or rolls"), default=1)
    slot = models.CharField(_("slot"), max_length=40, blank=True)
    in_stock = models.BooleanField(_("in stock"), default=True)
    arrival = models.ForeignKey(
        Arrival, models.PROTECT, verbose_name=_("arrival"), null=True, related_name="pieces"
    )
    position = models.PositiveIntegerField(null=True)
    """Which of its arrival's groups it came in with."""
    listed = models.ForeignKey(ListedRow, models.PROTECT, null=True, related_name="+")
    """Its row of the packing list, which holds the rest of its description."""
    owner = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    """Who brought it in. Under a warrant, it belongs to the warrant's holder."""
    standing = models.CharField(_("state"), max_length=14, choices=Standing, default=Standing.WARRANTED)
    """A piece that has left keeps its last."""
    claim_key = models.CharField(max_length=40, blank=True, default="", db_index=True)
    """The open case that has set this loose piece aside. Under a warrant, the issue that put it there."""
    draft = models.PositiveIntegerField(null=True)
    """Which of that issue's warrants it is to go under."""
    lot = models.CharField(max_length=60, blank=True, default="")
    """Its inspection lot among the goods of many trucks, if it is in one."""
    first_weight = QuantityField(_("weight as first listed"), null=True)
    """Set once its weight has been corrected."""
    stocked_on = models.DateField(_("in stock from"), null=True)
    """None where its arrival was voided, and so it never came."""
    left_on = models.DateField(_("left on"), null=True)

    class Meta:
        verbose_name = _("piece")
        verbose_name_plural = _("pieces")
        constraints = [
            models.UniqueConstraint(
                fields=["number", "product", "producer", "batch"],
                condition=models.Q(in_stock=True),
                name="piece_in_one_place",
            )
        ]

    def __str__(self) -> str:
        return self.number

    @derived(_("label code"))
    def code(self) -> str:
        return f"{CODE_PREFIX}{self.pk:07d}"

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        """The warehouse, whoever holds its warrant, and its owner until there is one."""
        if is_exchange(actor):
            return EVERYTHING
        held = cls.objects.filter(on_behalf(actor, "warrants__warrant__holder"), pk=models.OuterRef("pk"))
        loose = on_behalf(actor, "owner") & models.Q(standing__in=cls.UNDER_NO_WARRANT)
        return on_behalf(actor, "facility__operator") | models.Q(models.Exists(held)) | loose
