from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.records import Tracked


class Purpose(models.TextChoices):
    GENERAL = "general", _("General")
    HEDGE = "hedge", _("Hedge")


class Position(OfProduct, Tracked):
    """What a participant held in its own name at a day's close."""

    slug = "positions"

    day = models.DateField(_("day"), db_index=True)
    contract = models.CharField(_("contract"), max_length=8)
    participant = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("holder"), related_name="positions"
    )
    purpose = models.CharField(_("purpose"), max_length=8, choices=Purpose, default=Purpose.GENERAL)
    long_lots = models.PositiveIntegerField(_("long lots"), default=0)
    short_lots = models.PositiveIntegerField(_("short lots"), default=0)
    source = models.CharField(_("source file"), max_length=255)

    class Meta:
        verbose_name = _("position")
        verbose_name_plural = _("positions")
        constraints = [
            models.UniqueConstraint(
                fields=["contract", "day", "participant", "purpose"], name="one_position_a_holder_and_purpose"
            )
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.day}"

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "participant")
