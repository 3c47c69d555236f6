from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import About, Case
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import SERVICES, Fee

KINDS = [(kind.value, kind.label) for kind in SERVICES]


class ServiceCharge(OfProduct, About, Case):
    """Work that a facility did on an owner's goods. It is about a case, or else lists its goods."""

    slug = "service-charges"
    prefix = "FW"
    opposed = ("facility__operator", "owner")

    class State(models.TextChoices):
        CHARGED = "charged", _("Charged")
        CONTESTED = "contested", _("Contested")
        CONFIRMED = "confirmed", _("Confirmed by the exchange")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    STANDING = (State.CHARGED, State.CONTESTED, State.CONFIRMED)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.CHARGED)
    kind = models.CharField(_("kind"), max_length=16, choices=KINDS)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    goods = models.TextField(_("warrants or pieces"), blank=True)
    parts = models.JSONField(default=dict)
    """What was worked on, so that the same goods are known under another name."""
    quantity = QuantityField(_("quantity"))
    note = models.TextField(_("work done"))
    fee = models.OneToOneField(Fee, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = _("service charge")
        verbose_name_plural = _("service charges")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")
