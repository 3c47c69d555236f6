from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from rulebook.catalog import rulebook_for
from rulebook.working import Citation
from toolkit.actors import Actor
from toolkit.db.records import Case
from toolkit.web.facts import derived
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival


class Attendance(Case):
    """Whether the owner watched one day's goods being taken in."""

    slug = "attendances"
    prefix = "JN"
    opposed = ("declaration__owner", "declaration__facility__operator")

    class State(models.TextChoices):
        AWAITED = "awaited", _("Awaiting the owner's word")
        ATTENDED = "attended", _("The owner attended")
        ABSENT = "absent", _("Absent: results accepted")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.AWAITED)
    declaration = models.ForeignKey(
        Declaration, models.PROTECT, verbose_name=_("declaration"), related_name="attendances"
    )
    day = models.DateField(_("goods taken in on"))
    trucks = models.ManyToManyField(Arrival, related_name="attendances")
    person = models.CharField(_("attended for the owner"), max_length=60, blank=True)
    reservations = models.TextField(_("the owner's reservations"), blank=True)
    seen = models.BooleanField(_("the warehouse saw the owner there"), null=True)
    seen_person = models.CharField(_("whom the warehouse saw"), max_length=60, blank=True)

    class Meta:
        verbose_name = _("attendance at intake")
        verbose_name_plural = _("attendance at intake")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, *cls.opposed)

    @property
    def owner(self) -> Participant:
        return self.declaration.owner

    @property
    def facility(self) -> Facility:
        return self.declaration.facility

    @property
    def citation(self) -> Citation:
        book = rulebook_for(self.declaration.product, self.day)
        return book.cite(book.warehouse.absent_owner_accepts_results)

    @derived(_("the owner answers by"))
    def answer_by(self) -> date:
        return calendar().add_working_days(self.opened_on, TO_ANSWER.working_days)
