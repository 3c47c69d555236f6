from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant, User
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.records import NOTHING, Tracked
from toolkit.web.facts import derived


class Invitation(Tracked):
    """A link that makes one user. Only the hash of its secret is kept."""

    slug = "invitations"

    class State(models.TextChoices):
        OPEN = "open", _("Invited")
        ACCEPTED = "accepted", _("Accepted")
        CANCELLED = "cancelled", _("Cancelled")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.OPEN)
    participant = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("participant"), related_name="+"
    )
    name = models.CharField(_("name"), max_length=120)
    email = models.EmailField(_("email"), blank=True)
    is_manager = models.BooleanField(_("manages users"), default=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    expires_at = models.DateTimeField(_("expires at"))
    invited_by = models.ForeignKey(User, models.PROTECT, verbose_name=_("invited by"), related_name="+")
    user = models.OneToOneField(User, models.PROTECT, verbose_name=_("user"), null=True, related_name="+")

    class Meta:
        verbose_name = _("invitation")
        verbose_name_plural = _("invitations")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        if actor.user is None or not actor.user.is_manager:
            return NOTHING
        return seen_by(actor) | models.Q(participant=actor.party_id)

    @derived(_("link works"))
    def usable(self) -> bool:
        """An invitation falls with its sender's right to give it."""
        return (
            self.state == self.State.OPEN
            and clock.now() < self.expires_at
            and self.participant.active
            and self.invited_by.is_active
            and self.invited_by.is_manager
        )
