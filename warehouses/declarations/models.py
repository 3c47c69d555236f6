from datetime import date, timedelta
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.calendar.current import calendar
from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from rulebook import declarations as rules
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField, WorkingField
from toolkit.db.records import Case, Public, Tracked
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility

DAYS_TO_LOG = 5
"""Working days, and our own figure."""


class Declaration(OfProduct, Case):
    slug = "declarations"
    prefix = "RK"
    opposed = ("owner", "facility__operator")

    class State(models.TextChoices):
        SUBMITTED = "submitted", _("Awaiting approval")
        RETURNED = "returned", _("Returned for correction")
        APPROVED = "approved", _("Approved")
        RECEIVED = "received", _("Goods in, awaiting warrants")
        COMPLETED = "completed", _("Completed")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        EXPIRED = "expired", _("Expired unused")

    ENDED = (State.COMPLETED, State.REJECTED, State.WITHDRAWN, State.EXPIRED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.SUBMITTED, db_index=True)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    member = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("member"), related_name="+")
    """Whose deposit it is. The owner's present member steers it."""
    facility = models.ForeignKey(
        Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="declarations"
    )
    quantity = QuantityField(_("declared"))
    producer = models.CharField(_("producer"), max_length=120, blank=True)
    brand = models.CharField(_("brand"), max_length=60, blank=True, default="")
    grade = models.CharField(_("grade"), max_length=60, blank=True)
    expected_on = models.DateField(_("expected on"))
    resubmitted_on = models.DateField(_("resubmitted on"), null=True)
    approved_on = models.DateField(_("approved on"), null=True)
    extension_asked = models.DateField(_("extension asked through"), null=True)
    extended_through = models.DateField(null=True)
    open_through = models.DateField(null=True)
    """After its approval has ended: how long it stays open for goods that came in time to be logged."""
    to_account_for = QuantityField(null=True)
    """What was on the books before a void or a recall, or was declared before a reopening."""
    found_delivered = QuantityField(_("delivered, as agreed or ruled"), null=True)
    """The least that counts for the deposit, whatever the warehouse has logged."""
    papers = models.JSONField(default=list)
    """The keys of the required documents that were uploaded for all its trucks."""
    applied = QuantityField(_("warrants applied for, by weight"), default=0)
    """In issues that are still open."""
    warranted = QuantityField(_("under warrants"), default=0)
    # The exchange's own terms as they stood, where it had set any.
    approval_days = models.PositiveSmallIntegerField(null=True)
    deposit_rate = MoneyField(null=True)
    minimum = QuantityField(null=True)
    deposit = WorkingField(_("deposit"))
    refunded = WorkingField(_("deposit returned"), null=True)
    forfeited = WorkingField(_("deposit forfeited"), null=True)

    class Meta:
        verbose_name = _("inbound declaration")
        verbose_name_plural = _("inbound declarations")
        constraints = [models.CheckConstraint(condition=models.Q(quantity__gt=0), name="declares_something")]

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "member", "facility__operator")

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.opened_on)

    @property
    def first_day(self) -> date:
        """When the notice that the rulebook asks for has run, counted from the day first declared."""
        return self.opened_on + timedelta(days=self.book.declaration.days_ahead or 0)

    @property
    def least_intake(self) -> Working[Decimal] | None:
        return rules.least_intake(self.book, self.minimum)

    @property
    def unstated(self) -> list[Problem]:
        """What its rulebook wants it to say, and it does not."""
        rule = self.book.declaration
        return [
            Problem(rules.UNSTATED[name], name, self.book.cite(rule))
            for name in rule.states
            if not getattr(self, name)
        ]

    def limit(self, origin: str) -> Decimal:
        """The most that the approval covers."""
        return self.quantity + self.book.over_short_limit(self.quantity, origin)

    @derived(_("to be decided by"))
    def decide_by(self) -> Working[date]:
        return rules.decide_by(self.book, calendar(), self.resubmitted_on or self.opened_on)

    @derived(_("goods in by"))
    def valid_through(self) -> Working[date] | None:
        if self.approved_on is None:
            return None
        book = rulebook_for(self.product, self.approved_on)
        usual = rules.approval_valid_through(book, calendar(), self.approved_on, self.approval_days)
        if self.extended_through is None:
            return usual
        inputs = ((Phrase("Last day before any extension"), usual.value),)
        return Working(self.extended_through, Phrase("As extended by the exchange"), inputs, usual.citation)

    def approval_runs(self, day: date) -> bool:
        return self.valid_through is not None and day <= self.valid_through.value

    @derived(_("goods that came in time to be logged by"))
    def log_by(self) -> date | None:
        if self.valid_through is None:
            return None
        usual = calendar().add_working_days(self.valid_through.value, DAYS_TO_LOG)
        return max(usual, self.open_through or usual)

    def may_log_late(self, day: date) -> bool:
        is_over = self.state != self.State.WITHDRAWN and not self.approval_runs(day)
        return is_over and self.log_by is not None and day <= self.log_by

    def hold_open(self, day: date) -> None:
        self.open_through = calendar().add_working_days(day, DAYS_TO_LOG)

    def must_account_for(self, quantity: Decimal) -> None:
        self.to_account_for = max(self.to_account_for or quantity, quantity)

    @property
    def delivered(self) -> Decimal:
        """What the deposit is returned on."""
        return max(self.arrived, self.found_delivered or Decimal(0))

    @derived(_("arrived"))
    def arrived(self) -> Decimal:
        return self.arrivals.exclude(state="void").aggregate(total=models.Sum("quantity"))[
            "total"
        ] or Decimal(0)

    @property
    def has_goods(self) -> bool:
        """Whatever their weight, and leftovers that it has taken in too."""
        return bool(self.applied or self.warranted) or self.arrivals.exclude(state="void").exists()

    @property
    def expects_more(self) -> bool:
        least = self.quantity - self.book.over_short_limit(self.quantity)
        return self.state == self.State.APPROVED and self.arrived < least


class DeclarationTerms(Public, OfProduct, Tracked):
    """What the exchange sets by notice, until its next notice. An empty term is the rulebook's."""

    slug = "declaration-terms"

    effective_from = models.DateField(_("effective from"))
    deposit_rate = MoneyField(_("deposit a unit"), null=True)
    approval_days = models.PositiveSmallIntegerField(_("days an approval lasts"), null=True)
    inbound_minimum = QuantityField(_("least intake"), null=True)
    outbound_minimum = QuantityField(_("least outbound"), null=True)
    less_by_agreement = models.BooleanField(_("a warehouse may let less leave"), default=False)
    notice = models.CharField(pgettext_lazy("published", "notice"), max_length=120, blank=True)

    class Meta:
        verbose_name = _("declaration terms")
        verbose_name_plural = _("declaration terms")
        constraints = [
            models.UniqueConstraint(fields=["product", "effective_from"], name="one_set_of_terms_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.product} · {self.effective_from}"
