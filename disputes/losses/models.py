from django.db import models
from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from disputes.rulings.models import Ruling
from exchange.participants.access import on_behalf, seen_by
from exchange.participants.models import Participant
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField
from toolkit.db.records import Case, Record


class LossReport(models.Model):
    """What a dispute over damage or loss has, beyond any other dispute."""

    case = models.OneToOneField(Objection, models.PROTECT, related_name="loss_report")
    raised_by = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    denied_on = models.DateField(null=True)
    """When the holder denied the warehouse's report."""
    confirmed = models.BooleanField(default=False)
    """Whether the hold rests on more than the word of one side."""
    cost_a_tender = models.BooleanField(default=False)
    """Another's report took the holder's warrants out of a delivery, so a ruling must say who bears that."""

    stakes = models.JSONField(default=dict)
    """By warrant, its weight and what it secured as the dispute let it go. A reopening shares money alike."""

    def __str__(self) -> str:
        return str(self.case)


class Finding(Record):
    """What a ruling does to one warrant. One that has no finding goes on as it was."""

    slug = "loss-findings"

    class Outcome(models.TextChoices):
        RESTATED = "restated", _("Restated, and still deliverable")
        SPOT = "spot", _("Restated, and turned to spot")
        CANCELLED = "cancelled", _("Cancelled")
        SOUND = "sound", _("Found not to be spoiled after all")

    ruling = models.ForeignKey(Ruling, models.PROTECT, verbose_name=_("ruling"), related_name="findings")
    warrant = models.ForeignKey(Warrant, models.PROTECT, verbose_name=_("warrant"), related_name="+")
    outcome = models.CharField(_("outcome"), max_length=10, choices=Outcome)
    weight = QuantityField(_("weight before"))
    lost = QuantityField(_("weight lost"))
    spoiled = models.BooleanField(_("what is left is spoiled"), default=False)
    pieces = models.JSONField(default=list)
    """The keys of the pieces that are gone."""
    made_on = models.DateField(null=True)
    was_valid_through = models.DateField(null=True)
    secured_under = models.CharField(_("compensation follows"), max_length=40, blank=True)
    """The freeze, pledge, margin or paid sale that lay on the warrant as the ruling took effect."""

    class Meta:
        verbose_name = _("finding on a warrant")
        verbose_name_plural = _("findings on warrants")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        of_a_bank = on_behalf(actor, "ruling__objection__helpers") & models.Q(made_on__isnull=False)
        return models.Q(ruling__in=Ruling.visible_to(actor)) | models.Q(
            pk__in=cls.objects.filter(of_a_bank).values("pk")
        )

    @property
    def unit(self) -> str:
        return self.warrant.unit


class HeldAward(Case):
    """The share of an award that goes to the exchange, for a court, a buyer that has paid, or as margin."""

    slug = "held-awards"
    prefix = "DG"

    class State(models.TextChoices):
        HELD = "held", _("To be paid on")
        SETTLED = "settled", _("Nothing left to pay on")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.HELD, db_index=True)
    objection = models.ForeignKey(Objection, models.PROTECT, verbose_name=_("dispute"), related_name="+")
    secured_under = models.CharField(_("compensation follows"), max_length=40)
    amount = MoneyField(_("amount"))
    paid_out = MoneyField(_("paid on to others"), default=0)

    class Meta:
        verbose_name = _("compensation held by the exchange")
        verbose_name_plural = _("compensation held by the exchange")
        constraints = [models.UniqueConstraint(fields=["objection", "secured_under"], name="one_held_award")]

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        helping = cls.objects.filter(on_behalf(actor, "objection__helpers")).values("pk")
        return seen_by(actor, "objection__claimant") | models.Q(pk__in=helping)
