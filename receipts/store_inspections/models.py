from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.fields import PhraseField
from toolkit.db.records import Case
from toolkit.web.facts import derived
from warehouses.brands.models import spelling
from warehouses.facilities.models import Facility
from warehouses.facilities.stock import live_warrants


def in_store(facility_id: int, product: str, slot: str = "") -> models.QuerySet[Warrant]:
    """The live warrants there. One whose pieces lie in several slots is in each."""
    here = live_warrants(clock.today()).filter(facility=facility_id, product=product)
    if not slot:
        return here
    written = here.values_list("slot", flat=True).distinct()
    return here.filter(slot__in=[one for one in written if spelling(slot) in map(spelling, one.split(","))])


class InspectionOrder(OfProduct, Case):
    """The exchange has the quality of a warehouse's goods under warrants tested."""

    slug = "inspection-orders"
    prefix = "ZJ"
    opposed = ("facility__operator", "inspector")

    class State(models.TextChoices):
        ORDERED = "ordered", _("Awaiting the report")
        PASSED = "passed", _("Passed")
        FAILED = "failed", _("Failed: awaiting the exchange")
        HELD = "held", _("Failed: warrants held")
        CLOSED = "closed", _("Failed: no warrant held")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    FAILURES = (State.FAILED, State.HELD, State.CLOSED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.ORDERED)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    inspector = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("inspector"), related_name="+")
    slot = models.CharField(_("slot or tank"), max_length=40, blank=True)
    reason = models.TextField(_("reason"))
    own_reason = PhraseField(null=True)
    """The reason where the portal itself gave it, to be read in any language."""
    reported_on = models.DateField(_("report dated"), null=True)
    tested = models.ManyToManyField(Warrant, related_name="ordered_inspections")
    """Those that lay there at the order or at the report, wherever they have been moved since."""

    class Meta:
        verbose_name = _("ordered inspection")
        verbose_name_plural = _("ordered inspections")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, *cls.opposed)

    @property
    def warrants(self) -> models.QuerySet[Warrant]:
        """Those of its goods that are still live. Goods that came after the report were not tested."""
        here = in_store(self.facility_id, self.product, self.slot)
        here = here.filter(issued_on__lte=self.reported_on) if self.reported_on else here
        concerned = models.Q(pk__in=here.values("pk")) | models.Q(pk__in=self.tested.values("pk"))
        return in_store(self.facility_id, self.product).filter(concerned).order_by("pk")

    def remember_warrants(self) -> None:
        self.tested.add(*self.warrants.values_list("pk", flat=True))


class YearlyInspection(OfProduct, Case):
    """The exchange's duty to have one warehouse's goods inspected in one calendar year."""

    slug = "yearly-inspections"
    prefix = "NJ"

    class State(models.TextChoices):
        DUE = "due", _("Not yet inspected")
        DONE = "done", _("Inspected")
        LAPSED = "lapsed", _("Nothing left in store")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.DUE, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    year = models.PositiveSmallIntegerField(_("year"))

    class Meta:
        verbose_name = _("yearly inspection")
        verbose_name_plural = _("yearly inspections")
        constraints = [
            models.UniqueConstraint(fields=["facility", "product", "year"], name="one_yearly_inspection")
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "facility__operator")

    @derived(_("last day"))
    def last_day(self) -> Working[date]:
        day = date(self.year, 12, 31)
        book = rulebook_for(self.product, self.opened_on)
        return Working(day, Phrase("The end of the year"), (), book.cite(book.warehouse.yearly_inspection))
