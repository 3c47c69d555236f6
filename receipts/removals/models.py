from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.outbound.models import MAX_TRIES
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField, SecretField
from toolkit.db.records import Case, Numbered, Record, Tracked
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.transport import Carried


class Removal(OfProduct, Case):
    """An owner takes loose goods out of a warehouse. No warrant is involved."""

    slug = "removals"
    prefix = "ST"
    opposed = ("owner", "facility__operator")
    locked_with: ClassVar[tuple[str, ...]] = ("owner", "facility")

    class State(models.TextChoices):
        APPLIED = "applied", _("Ready to collect")
        VERIFIED = "verified", _("Collector checked")
        COMPLETED = "completed", _("Completed")
        CALLED_OFF = "called_off", _("The rest called off")

    OPEN = (State.APPLIED, State.VERIFIED)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.APPLIED, db_index=True)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    count = models.PositiveIntegerField(pgettext_lazy("how many", "pieces"))
    quantity = QuantityField(_("quantity"))
    """As applied for."""
    collector = models.CharField(_("collector"), max_length=60)
    collector_id = SecretField(_("collector's ID number"))
    phone = models.CharField(_("phone"), max_length=30)
    digest = models.CharField(max_length=100, editable=False)
    wrong_tries = models.PositiveSmallIntegerField(_("wrong tries"), default=0)

    class Meta:
        verbose_name = _("removal of loose goods")
        verbose_name_plural = _("removals of loose goods")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.opened_on)

    @property
    def is_locked(self) -> bool:
        return self.wrong_tries >= MAX_TRIES

    @property
    def held(self) -> models.QuerySet[Piece]:
        """The pieces still to leave. Those that have left keep the number, as the case that took them."""
        return Piece.objects.filter(claim_key=self.number, in_stock=True)

    @derived(_("left so far"))
    def taken(self) -> Decimal:
        gone = self.loads.filter(state=RemovalLoad.State.LEFT)
        return gone.aggregate(total=models.Sum("weight"))["total"] or Decimal(0)


class RemovalLoad(Carried, Numbered, Tracked):
    """One truck of loose goods. Its number is that of its gate pass."""

    slug = "removal-loads"
    prefix = "SM"
    opposed = ("removal__owner", "removal__facility__operator")

    class State(models.TextChoices):
        LEFT = "left", _("Left the warehouse")
        VOID = "void", _("Void")

    removal = models.ForeignKey(
        Removal, models.PROTECT, verbose_name=_("removal of loose goods"), related_name="loads"
    )
    state = models.CharField(_("state"), max_length=4, choices=State, default=State.LEFT)
    day = models.DateField(_("left on"), db_index=True)
    weight = QuantityField(_("weight"))
    """By the books."""
    driver = models.CharField(_("driver"), max_length=60, blank=True)
    released_by = models.CharField(_("signed for the warehouse"), max_length=120, blank=True)

    class Meta:
        verbose_name = _("load of loose goods")
        verbose_name_plural = _("loads of loose goods")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "removal__owner", "removal__facility__operator")

    @property
    def facility(self) -> Facility:
        return self.removal.facility

    @property
    def unit(self) -> str:
        return self.removal.unit


class RemovalPiece(Record):
    """A piece that is to leave, or has. One that is called off loses its row, so a piece leaves once."""

    slug = "removal-pieces"

    removal = models.ForeignKey(
        Removal, models.PROTECT, verbose_name=_("removal of loose goods"), related_name="lines"
    )
    piece = models.OneToOneField(Piece, models.PROTECT, verbose_name=_("piece"), related_name="+")
    load = models.ForeignKey(
        RemovalLoad, models.PROTECT, verbose_name=_("gate pass"), null=True, related_name="lines"
    )

    class Meta:
        verbose_name = _("piece to take away")
        verbose_name_plural = _("pieces to take away")

    def __str__(self) -> str:
        return str(self.piece)

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "removal__owner", "removal__facility__operator")
