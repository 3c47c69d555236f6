from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant, User
from exchange.products import OfProduct
from receipts.pickups.models import Pickup
from receipts.scheduling.plans import Plan
from receipts.warrants.models import State as WarrantState
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField
from toolkit.db.records import Case
from warehouses.facilities.models import Facility


class Agreement(Case):
    """What one side of a pickup proposes. It changes nothing until the other side consents."""

    slug = "agreements"
    prefix = "XY"
    opposed = ("proposer", "respondent")

    class Kind(models.TextChoices):
        PLAN = "plan", _("New plan")
        NEGOTIATED = "negotiated", _("Negotiated pickup")
        SETTLEMENT = "settlement", _("Filed agreement")
        EXPIRED = "expired", _("Agreement on expired warrants")

    class State(models.TextChoices):
        PROPOSED = "proposed", _("Awaiting consent")
        ACCEPTED = "accepted", _("Agreed")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")
        IMPOSED = "imposed", _("Imposed by the exchange")

    class Ending(models.TextChoices):
        NONE = "none", _("Change nothing but the amounts")
        CANCEL = "cancel", _("End the pickup, and cancel the remaining warrants")
        RETURN = "return", _("End the pickup, and give untouched warrants back to the owner")

    pickup = models.ForeignKey(Pickup, models.PROTECT, verbose_name=_("pickup"), related_name="agreements")
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    state = models.CharField(_("state"), max_length=12, choices=State, default=State.PROPOSED, db_index=True)
    proposer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("proposed by"), related_name="+")
    proposing_user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    respondent = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("other side"), null=True, related_name="+"
    )
    """None for one that the exchange imposed on both."""
    terms = models.TextField(_("terms"))
    late_fee = MoneyField(_("late fee, from the owner"), null=True)
    lapse_fee = MoneyField(_("lapse fee, from the owner"), null=True)
    compensation = MoneyField(_("compensation, from the factory"), null=True)
    termination_refund = MoneyField(_("refund, from the factory"), null=True)
    ending = models.CharField(_("pickup and warrants"), max_length=8, choices=Ending, blank=True)
    after_default = models.BooleanField(default=False)
    """Whether it was proposed after a lapse or a termination. An earlier proposal cannot waive either."""
    agreed_on = models.DateField(_("agreed on"), null=True)

    class Meta:
        verbose_name = _("pickup agreement")
        verbose_name_plural = _("pickup agreements")
        constraints = [
            models.UniqueConstraint(
                fields=["pickup"], condition=Q(state="proposed"), name="one_open_proposal"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "pickup__owner", "pickup__facility__operator")

    @property
    def plan(self) -> Plan:
        return dict(self.days.values_list("day", "quantity"))


class AgreementDay(models.Model):
    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="days")
    day = models.DateField()
    quantity = QuantityField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agreement", "day"], name="one_proposed_plan_a_day")]

    def __str__(self) -> str:
        return f"{self.agreement} {self.day}"


class Hearing(Case):
    """Each side of a pickup says what it wants. The exchange may then set a plan, or impose an agreement."""

    slug = "pickup-hearings"
    prefix = "TZ"
    opposed = ("pickup__owner", "pickup__facility__operator")

    class State(models.TextChoices):
        OPEN = "open", _("Awaiting statements")
        HEARD = "heard", _("With the exchange")
        DECIDED = "decided", _("Decided")
        DISMISSED = "dismissed", _("Dismissed")
        CLOSED = "closed", _("Ended by the two sides")

    PENDING = (State.OPEN, State.HEARD)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OPEN, db_index=True)
    pickup = models.ForeignKey(Pickup, models.PROTECT, verbose_name=_("pickup"), related_name="hearings")
    owner_says = models.TextField(_("the owner's statement"), blank=True)
    factory_says = models.TextField(_("the factory's statement"), blank=True)
    decision = models.TextField(_("decision"), blank=True)
    ended_on = models.DateField(_("ended on"), null=True)
    opened_pickup = models.BooleanField(default=False)
    """Whether the pickup was made for it, to hold expired warrants that nobody had applied for."""

    class Meta:
        verbose_name = _("hearing on a pickup")
        verbose_name_plural = _("hearings on pickups")
        constraints = [
            models.UniqueConstraint(
                fields=["pickup"], condition=Q(state__in=["open", "heard"]), name="one_pending_hearing"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, *cls.opposed)


class ExpiredLot(OfProduct, Case):
    """One holder's expired warrants at a factory, for which nothing has been proposed (R25)."""

    slug = "expired-lots"
    prefix = "GQ"
    opposed = ("owner", "facility__operator")

    class State(models.TextChoices):
        OPEN = "open", _("Left to the two sides")
        REFERRED = "referred", _("With the exchange")
        CLOSED = "closed", _("Closed")

    PENDING = (State.OPEN, State.REFERRED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OPEN, db_index=True)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("factory"), related_name="+")
    quantity = QuantityField(_("quantity"))

    class Meta:
        verbose_name = _("lot of expired factory warrants")
        verbose_name_plural = _("expired factory warrants")
        constraints = [
            models.UniqueConstraint(
                fields=["owner", "facility", "product"],
                condition=~Q(state="closed"),
                name="one_pending_expired_lot",
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, *cls.opposed)

    @property
    def warrants(self) -> models.QuerySet[Warrant]:
        own = free_expired_warrants().filter(holder=self.owner_id, facility=self.facility_id)
        return own.filter(product=self.product) if self.state in self.PENDING else own.none()


def free_expired_warrants() -> models.QuerySet[Warrant]:
    """A factory owes nothing on those that it holds itself."""
    factories = Facility.objects.filter(kind=Facility.Kind.FACTORY)
    expired = Warrant.objects.filter(facility__in=factories, state=WarrantState.SPOT, claim="")
    return expired.exclude(holder=F("facility__operator"))


OWN_TERMS = (Agreement.Kind.NEGOTIATED, Agreement.Kind.EXPIRED)
"""The kinds of proposal that open a pickup of their own."""
ENDING_THE_PICKUP = Q(ending__in=(Agreement.Ending.CANCEL, Agreement.Ending.RETURN))
AGAINST_A_TERMINATION = Q(kind=Agreement.Kind.PLAN) | ENDING_THE_PICKUP | Q(termination_refund__gt=0)
"""Proposals that would end a lodged termination, or replace its refund."""
NEGOTIATED = Q(agreements__kind__in=OWN_TERMS) | Q(hearings__opened_pickup=True)
"""Pickups that were opened outside the rules on notice and capacity."""


def is_negotiated(pickup: Pickup) -> bool:
    """A plan that the exchange sets brings it under the rules."""
    return pickup.agreed_on is None and Pickup.objects.filter(NEGOTIATED, pk=pickup.pk).exists()
