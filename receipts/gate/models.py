from typing import Any, ClassVar

from django.db import models
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.outbound.models import Outbound
from receipts.pickups.models import Pickup
from receipts.removals.models import Removal
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Numbered, Tracked
from toolkit.web.facts import derived
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility
from warehouses.transport import Mode


class Stage(models.TextChoices):
    """How far a truck has got, by what the gate marked and what the clerks recorded."""

    EXPECTED = "expected", pgettext_lazy("a truck", "Expected")
    IN_YARD = "in_yard", _("In the yard")
    DONE = "done", pgettext_lazy("a truck", "Done")
    NEVER_CAME = "never_came", _("Never came")
    CASE_CLOSED = "case_closed", _("Its case takes no more trucks")
    CALLED_OFF = "called_off", pgettext_lazy("a truck", "Called off")
    LEFT = "left", _("Left with nothing recorded")

    def __html__(self) -> str:
        looks = {"expected": "approved", "in_yard": "waiting", "done": "completed", "never_came": "overdue"}
        return format_html('<span class="badge state-{}">{}</span>', looks.get(self, "void"), self.label)


class Visit(OfProduct, Numbered, Tracked):
    """One trip of one truck, announced or marked at the gate. It belongs to exactly one case."""

    slug = "trucks"
    prefix = "CL"
    opposed = ("owner", "facility__operator")
    locked_with: ClassVar[tuple[str, ...]] = ("owner", "facility")

    class State(models.TextChoices):
        """Only what people have said. Whether the truck is done follows from the case's own records."""

        ANNOUNCED = "announced", _("Announced")
        CAME = "came", _("Came in")
        CALLED_OFF = "called_off", pgettext_lazy("a truck", "Called off")
        LEFT = "left", _("Left with nothing recorded")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.ANNOUNCED)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    declaration = models.ForeignKey(Declaration, models.PROTECT, null=True, related_name="visits")
    outbound = models.ForeignKey(Outbound, models.PROTECT, null=True, related_name="visits")
    removal = models.ForeignKey(Removal, models.PROTECT, null=True, related_name="visits")
    pickup = models.ForeignKey(Pickup, models.PROTECT, null=True, related_name="visits")
    day = models.DateField(_("day"), db_index=True)
    """As announced, until the truck comes in."""
    vehicle = models.CharField(_("vehicle"), max_length=40)
    mode = models.CharField(_("mode of transport"), max_length=10, choices=Mode, default=Mode.TRUCK)
    quantity = QuantityField(_("about how much"), null=True)
    driver = models.CharField(_("driver"), max_length=60, blank=True)
    phone = models.CharField(_("phone"), max_length=30, blank=True)
    announced_for = models.DateField(_("announced for"), null=True)
    came_at = models.DateTimeField(_("came in at"), null=True)
    after = models.PositiveBigIntegerField(default=0)
    """The key of the case's last arrival or load when this trip began. Those up to it are earlier trips."""

    class Meta:
        verbose_name = _("truck")
        verbose_name_plural = _("trucks")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")

    @derived(pgettext_lazy("a truck's", "case"))
    def case(self) -> Any:
        return self.declaration or self.outbound or self.removal or self.pickup
