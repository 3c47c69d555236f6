from datetime import date, datetime, time, timedelta
from typing import Any

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.calendar.current import calendar
from exchange.ledger.models import ZERO
from exchange.participants.access import is_exchange, on_behalf, seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import Warrant
from rulebook import contracts
from rulebook.catalog import rulebook_for
from rulebook.eligibility import lots_a_warrant
from rulebook.schema import Rulebook
from rulebook.working import Working
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, WorkingField
from toolkit.db.records import EVERYTHING, Case
from toolkit.web.facts import derived

TIME_TO_TENDER = timedelta(hours=2)


class Delivery(OfProduct, Case):
    """One expired contract. Its page tells no party who the others are."""

    slug = "deliveries"
    prefix = "JG"

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        COMPLETED = "completed", _("Completed")
        CANCELLED = "cancelled", pgettext_lazy("called off", "Cancelled")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OPEN, db_index=True)
    contract = models.CharField(_("contract"), max_length=8)
    count = models.PositiveIntegerField(_("warrants due"))
    opened_at = models.DateTimeField(null=True)
    published_price = WorkingField(_("published price"), null=True)
    published_bonded_price = MoneyField(_("published bonded price"), null=True)
    final_price = WorkingField(_("delivery price"), null=True)
    completed_on = models.DateField(_("completed on"), null=True)

    class Meta:
        verbose_name = _("delivery")
        verbose_name_plural = _("deliveries")
        constraints = [
            models.UniqueConstraint(
                fields=["contract"], condition=~Q(state="cancelled"), name="one_delivery_a_contract"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        if is_exchange(actor):
            return EVERYTHING
        return Q(pk__in=Statement.objects.filter(on_behalf(actor, "party")).values("delivery"))

    @property
    def future(self) -> contracts.Contract:
        return contracts.Contract.parse(self.contract)

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.last_trading_day.value)

    @derived(_("last trading day"))
    def last_trading_day(self) -> Working[date]:
        return contracts.last_trading_day(self.future, calendar())

    @derived(_("first delivery day"))
    def first_day(self) -> date:
        return contracts.delivery_days(self.future, calendar()).value[0]

    @derived(_("last delivery day"))
    def last_day(self) -> date:
        return contracts.delivery_days(self.future, calendar()).value[-1]

    @property
    def closes_on(self) -> date:
        """The last day for tenders and intentions. Nobody defaults because the exchange opened late."""
        return max(self.last_day, self.opened_on)

    @derived(_("warrants are tendered by"))
    def tenders_close_at(self) -> datetime | None:
        """Where the rulebook names an hour, or the first full hour that leaves time after a late opening."""
        if not (rule := self.book.settlement.tender_by):
            return None
        moment = datetime.combine(self.last_day, time(rule.hour), clock.ZONE)
        if not self.opened_at:
            return moment if self.opened_on <= self.last_day else None
        fair = self.opened_at.astimezone(clock.ZONE) + TIME_TO_TENDER + timedelta(minutes=59)
        return max(moment, fair.replace(minute=0, second=0, microsecond=0))


class Statement(OfProduct, Case):
    """One party's side of a delivery: what is due, what it has done, and how it came out."""

    slug = "delivery-statements"
    prefix = "JD"

    class Side(models.TextChoices):
        SELLER = "seller", _("Seller")
        BUYER = "buyer", _("Buyer")

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        COMPLETED = "completed", _("Completed")
        DEFAULTED = "defaulted", _("In default")
        CANCELLED = "cancelled", pgettext_lazy("called off", "Cancelled")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OPEN, db_index=True)
    delivery = models.ForeignKey(
        Delivery, models.PROTECT, verbose_name=_("delivery"), related_name="statements"
    )
    party = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("party"), related_name="+")
    side = models.CharField(_("side"), max_length=6, choices=Side)
    lots = models.PositiveIntegerField(_("lots"))
    count = models.PositiveIntegerField(_("warrants due"))
    tendered = models.PositiveIntegerField(_("warrants tendered"), null=True)
    preferred = models.JSONField(default=list)
    """Facility codes, the first choice first."""
    intended_at = models.DateTimeField(_("intention stated at"), null=True)
    delivered = models.PositiveIntegerField(_("warrants delivered"), null=True)
    defaulted = models.PositiveIntegerField(_("warrants in default"), null=True)
    odd_lots_defaulted = models.PositiveIntegerField(_("odd lots in default"), null=True)
    payment = MoneyField(_("payment for goods"), null=True)

    class Meta:
        verbose_name = _("delivery statement")
        verbose_name_plural = _("delivery statements")
        constraints = [
            models.UniqueConstraint(fields=["delivery", "party"], name="one_statement_a_party"),
            models.CheckConstraint(condition=Q(tendered__lte=F("count")), name="no_more_tendered_than_due"),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "party")

    @property
    def held(self) -> models.QuerySet[Warrant]:
        return Warrant.objects.filter(claim_key=self.number)

    @property
    def further_sides(self) -> list[int]:
        """The party's member, if it is on the other side of the delivery."""
        if not (member := self.party.member_id):
            return []
        facing = Statement.objects.filter(delivery=self.delivery_id, party=member).exclude(side=self.side)
        return [member] if facing.exists() else []

    @property
    def odd_lots(self) -> int:
        """Those left over from whole warrants."""
        return self.lots % lots_a_warrant(self.delivery.book)

    @property
    def state_at_the_end(self) -> str:
        return self.State.DEFAULTED if self.defaulted or self.odd_lots_defaulted else self.State.COMPLETED

    @derived(_("contract"))
    def contract(self) -> str:
        return self.delivery.contract


class Proposal(Case):
    """An allocation as staff reviewed it. It is committed only if it would still come out the same."""

    slug = "allocations"
    prefix = "FP"

    class State(models.TextChoices):
        PROPOSED = "proposed", _("Awaiting review")
        COMPLETED = "completed", _("Committed")
        WITHDRAWN = "withdrawn", _("Replaced")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.PROPOSED)
    delivery = models.ForeignKey(
        Delivery, models.PROTECT, verbose_name=_("delivery"), related_name="proposals"
    )
    price = WorkingField(_("delivery price"))
    delivered = models.PositiveIntegerField(_("warrants delivered"))
    undelivered = models.PositiveIntegerField(_("warrants not delivered"))
    payment = MoneyField(_("payment for goods"), default=ZERO)
    outcome: Any = models.JSONField()

    class Meta:
        verbose_name = _("allocation")
        verbose_name_plural = _("allocations")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return EVERYTHING if is_exchange(actor) else super().visibility(actor)
