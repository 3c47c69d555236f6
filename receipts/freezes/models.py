from datetime import date, timedelta

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.models import Participant
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim, Warrant
from toolkit.web.facts import derived

REVIEW_PERIOD = timedelta(days=365)


class Freeze(WarrantCase):
    """A freeze that a court or another authority has ordered. It lies over any claim."""

    slug = "freezes"
    prefix = "DJ"
    opposed = ("recorder", "owner")

    class State(models.TextChoices):
        ACTIVE = "active", _("In force")
        QUEUED = "queued", _("Queued behind another freeze")
        LIFTED = "lifted", _("Lifted")
        ENDED = "ended", _("Ran out")
        EXECUTED = "executed", _("Transferred by order")
        OVERTAKEN = "overtaken", _("Ended: an earlier order took the warrants")
        VOID = "void", _("Void")

    claim = Claim.FREEZE
    HOLDING = (State.ACTIVE,)
    OPEN = (State.ACTIVE, State.QUEUED)
    spot_too = True

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.ACTIVE, db_index=True)
    authority = models.CharField(_("ordered by"), max_length=120)
    reference = models.CharField(_("document number"), max_length=80)
    ends_on = models.DateField(_("frozen through"), null=True)
    recorder = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("recorded by"), related_name="+")
    """The exchange, or the facility's operator."""
    warned = models.BooleanField(default=False)
    confirmed_on = models.DateField(_("last confirmed on"), null=True)
    unchecked_since = models.DateField(_("awaits the exchange's check since"), null=True)
    """Set while it rests on the word of a facility that may gain by it."""

    class Meta:
        verbose_name = _("freeze")
        verbose_name_plural = _("freezes")

    @property
    def parties(self) -> list[int]:
        return [*super().parties, self.recorder_id]

    @property
    def held(self) -> models.QuerySet[Warrant]:
        """Those on which it is in force."""
        overlaid = Q(overlying_freeze__gt="", overlying_freeze=self.number)
        return Warrant.objects.filter(Q(claim_key=self.number) | overlaid)

    @property
    def awaited(self) -> models.QuerySet[Warrant]:
        """Those on which it takes effect when the orders before it have ended."""
        return Warrant.objects.filter(pk__in=self.places.filter(overtaken=False).values("warrant"))

    @property
    def covered(self) -> models.QuerySet[Warrant]:
        return Warrant.objects.filter(pk__in=[*self.held.values_list("pk", flat=True)]) | self.awaited

    @property
    def looked_at_on(self) -> date:
        """Its last day or, for an order that sets no end, the day by which the exchange checks on it."""
        return self.ends_on or (self.confirmed_on or self.opened_on) + REVIEW_PERIOD

    @derived(_("warrants queued for"))
    def still_queued(self) -> int:
        return self.awaited.count()


class QueuePlace(models.Model):
    """A freeze waits for a warrant. Freezes take their turns in the order in which they were recorded."""

    freeze = models.ForeignKey(Freeze, models.PROTECT, related_name="places")
    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="queue_places")
    overtaken = models.BooleanField(default=False)
    """An earlier order handed the warrant on. The place is kept in case that is undone."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["freeze", "warrant"], name="one_place_in_a_queue")]

    def __str__(self) -> str:
        return f"{self.freeze} {self.warrant}"
