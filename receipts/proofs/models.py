from hashlib import sha256

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.fields import SecretField
from toolkit.db.records import Numbered


def digest_of(token: str) -> str:
    return sha256(token.encode(errors="replace")).hexdigest()


class Proof(Numbered):
    """A link by which anyone who has it can check a warrant."""

    slug = "verification-links"
    prefix = "YZ"

    class State(models.TextChoices):
        ACTIVE = "active", _("In force")
        REVOKED = "revoked", _("Revoked")
        ENDED = "ended", _("Ended: the warrant changed hands")

    state = models.CharField(_("state"), max_length=8, choices=State, default=State.ACTIVE)
    warrant = models.ForeignKey(Warrant, models.PROTECT, verbose_name=_("warrant"), related_name="proofs")
    holder = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("holder"), related_name="+")
    made_on = models.DateField(_("made on"))
    token = SecretField()
    """Kept so that the warrant can be printed again. A link is looked up by its digest."""
    digest = models.CharField(max_length=64, unique=True)

    class Meta:
        verbose_name = _("verification link")
        verbose_name_plural = _("verification links")
        constraints = [
            models.UniqueConstraint(
                fields=["warrant"], condition=Q(state="active"), name="one_link_a_warrant"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "holder")

    @property
    def path(self) -> str:
        return reverse("verify-warrant", args=[self.token])
