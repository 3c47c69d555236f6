from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from exchange.participants.access import on_behalf, seen_by
from exchange.participants.models import Participant
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField
from toolkit.db.records import Numbered
from toolkit.web.facts import derived


class Ruling(Numbered):
    """An outcome that moves money. The two sides see it only once a second person has approved it."""

    slug = "rulings"
    prefix = "CJ"

    class State(models.TextChoices):
        PROPOSED = "proposed", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        REOPENED = "reopened", _("Approved, then reopened")
        SENT_BACK = "sent_back", _("Sent back")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.PROPOSED)
    objection = models.ForeignKey(
        Objection, models.PROTECT, verbose_name=_("dispute"), related_name="rulings"
    )
    outcome = models.CharField(_("outcome"), max_length=16, choices=Objection.State)
    reason = models.TextField(_("reasons"))
    amount = MoneyField(_("the respondent pays"), null=True)
    test_fee = MoneyField(_("cost of the test, paid back"), null=True)
    at_fault = models.ForeignKey(
        Participant,
        models.PROTECT,
        verbose_name=_("pays in the respondent's place"),
        null=True,
        related_name="+",
    )
    quantity = QuantityField(_("quantity upheld"), null=True)
    days = models.JSONField(default=list)
    """The contested days for which blame moves, if not all."""
    proposed_on = models.DateField(_("proposed on"))
    proposer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=_("proposed by"), related_name="+"
    )
    reviewer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=_("reviewed by"), null=True, related_name="+"
    )
    remark = models.TextField(_("why it was sent back"), blank=True)

    class Meta:
        verbose_name = _("ruling")
        verbose_name_plural = _("rulings")
        constraints = [
            models.CheckConstraint(
                condition=~Q(state="approved") | Q(reviewer__isnull=False) & ~Q(reviewer=F("proposer")),
                name="a_second_person_approves",
            ),
            models.UniqueConstraint(
                fields=["objection"],
                condition=Q(state__in=["proposed", "approved"]),
                name="one_ruling_stands",
            ),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        sides = on_behalf(actor, "objection__claimant", "objection__respondent", "at_fault")
        return seen_by(actor, "objection__decider") | sides & Q(
            state__in=(cls.State.APPROVED, cls.State.REOPENED)
        )

    @derived(_("days upheld"))
    def days_upheld(self) -> str:
        return ", ".join(self.days)

    @property
    def unit(self) -> str:
        return self.objection.unit
