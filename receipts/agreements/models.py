from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant, User
from receipts.pickups.models import Pickup
from receipts.scheduling.plans import Plan
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField
from toolkit.db.records import Case


class Agreement(Case):
    """What one side of a pickup proposes. It changes nothing until the other side consents."""

    slug = "agreements"
    prefix = "XY"

    class Kind(models.TextChoices):
        PLAN = "plan", _("New plan")
        NEGOTIATED = "negotiated", _("Negotiated pickup")
        SETTLEMENT = "settlement", _("Filed agreement")

    class State(models.TextChoices):
        PROPOSED = "proposed", _("Awaiting consent")
        ACCEPTED = "accepted", _("Agreed")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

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
        Participant, models.PROTECT, verbose_name=_("other side"), related_name="+"
    )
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
        return seen_by(actor, "proposer", "respondent")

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


NEGOTIATED = Q(agreements__kind=Agreement.Kind.NEGOTIATED)
"""Pickups that stand outside the rules on notice and capacity."""


def is_negotiated(pickup: Pickup) -> bool:
    return pickup.agreements.filter(kind=Agreement.Kind.NEGOTIATED).exists()
