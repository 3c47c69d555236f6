from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField


class Pledge(WarrantCase):
    slug = "pledges"
    prefix = "ZY"
    opposed = ("owner", "bank")

    class State(models.TextChoices):
        OFFERED = "offered", _("Awaiting the bank")
        ACTIVE = "active", _("In force")
        ENFORCING = "enforcing", _("Enforcement applied for")
        RELEASED = "released", _("Released")
        ENFORCED = "enforced", _("Enforced")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

    claim = Claim.PLEDGE
    HOLDING = (State.OFFERED, State.ACTIVE, State.ENFORCING)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OFFERED, db_index=True)
    bank = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("bank"), related_name="+")
    reference = models.CharField(_("pledge contract"), max_length=80)
    secured = MoneyField(_("amount secured"), null=True)
    recipient = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("to be handed to"), null=True, related_name="+"
    )
    to_enforce = models.JSONField(default=list)
    """The numbers of the warrants that the bank has applied to enforce on."""
    to_release = models.JSONField(default=list)
    """The numbers of those that the owner has asked to have back."""
    release_refused = models.BooleanField(_("the bank refuses to release"), default=False)

    class Meta:
        verbose_name = _("pledge")
        verbose_name_plural = _("pledges")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "bank", "facility__operator")

    @property
    def parties(self) -> list[int]:
        return [*super().parties, self.bank_id]
