from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from receipts.pickups.models import Pickup
from receipts.scheduling.plans import Plan
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Numbered, Tracked

UNAGREED = (Pickup.State.APPLIED, Pickup.State.OFFERED)


class Offer(Numbered, Tracked):
    """Other days that a factory offers for a pickup. It also files the reason with the exchange."""

    slug = "pickup-offers"
    prefix = "PQ"
    opposed = ("pickup__facility__operator", "pickup__owner")

    class State(models.TextChoices):
        OPEN = "open", _("Awaiting the owner")
        ACCEPTED = "accepted", _("Accepted")
        COUNTERED = "countered", _("Countered")
        VOID = "void", _("Ended with the application")

    class Ground(models.TextChoices):
        OVER_CAPACITY = "over_capacity", _("Applications exceed the daily capacity")
        RAIL = "rail", _("Rail transport cannot be arranged")
        LATE = "late", _("The day requested passed without an answer")

    pickup = models.ForeignKey(Pickup, models.PROTECT, verbose_name=_("pickup"), related_name="offers")
    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OPEN)
    requested_day = models.DateField(_("day requested"))
    first_day = models.DateField(_("earliest day offered"))
    last_day = models.DateField(_("latest day offered"))
    ground = models.CharField(_("ground"), max_length=16, choices=Ground)
    reason = models.TextField(_("reason"))
    made_on = models.DateField(_("filed on"))
    answered_on = models.DateField(_("answered on"), null=True)

    class Meta:
        verbose_name = _("rescheduling offer")
        verbose_name_plural = _("rescheduling offers")
        constraints = [
            models.UniqueConstraint(
                fields=["pickup"], condition=models.Q(state="open"), name="one_open_offer"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "pickup__owner", "pickup__facility__operator")

    @property
    def plan(self) -> Plan:
        """As it runs from the earliest day."""
        return dict(self.days.values_list("day", "quantity"))


class OfferDay(models.Model):
    offer = models.ForeignKey(Offer, models.PROTECT, related_name="days")
    day = models.DateField(db_index=True)
    quantity = QuantityField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["offer", "day"], name="one_offered_plan_a_day")]

    def __str__(self) -> str:
        return f"{self.offer} {self.day}"


class Silence(models.Model):
    """Days after the one requested on which the factory's answer was overdue. They earn it no storage."""

    pickup = models.ForeignKey(Pickup, models.PROTECT, related_name="silences")
    first = models.DateField()
    last = models.DateField(db_index=True)

    def __str__(self) -> str:
        return f"{self.pickup} {self.first} {self.last}"
