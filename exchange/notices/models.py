from uuid import uuid4

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.models import Participant, User
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.fields import PhraseField
from toolkit.db.records import About, Record


class Notice(Record, About):
    """The outbox: a notice is written in the transaction that causes it."""

    slug = "notices"

    recipient = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("recipient"), related_name="+")
    client = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("for client"), null=True, related_name="+", db_index=False
    )
    """Set on a member's copy of what its client was told, and on the exchange's when it stands in."""
    text = PhraseField(_("notice"))
    cause = models.CharField(max_length=250, null=True)
    """Where set, the recipient gets one notice for it however often it is sent."""
    created_at = models.DateTimeField(_("sent at"), default=clock.now)
    read = models.BooleanField(_("read"), default=False)
    gathered = models.BooleanField(default=False)
    """Whether the mailer has dealt with it."""

    matter: Record | None = None
    """Its subject, where the sender had that at hand."""

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        constraints = [models.UniqueConstraint(fields=["recipient", "cause"], name="one_notice_a_cause")]
        indexes = [
            models.Index(fields=["recipient"], condition=models.Q(read=False), name="unread_notices"),
            models.Index(fields=["id"], condition=models.Q(gathered=False), name="notices_to_gather"),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return models.Q(recipient=actor.party_id)


class Letter(models.Model):
    """One email to one user, holding the notices that were new when it was made."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    notices = models.ManyToManyField(Notice, related_name="+")
    """The first of them, if there were many."""
    count = models.PositiveIntegerField()
    message_id = models.UUIDField(default=uuid4)
    attempts = models.PositiveSmallIntegerField(default=0)
    next_try_at = models.DateTimeField(null=True, db_index=True)
    """Empty once it is sent or given up."""
    sent_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.message_id)


class EmailOptOut(models.Model):
    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="email_opt_out")

    def __str__(self) -> str:
        return str(self.user)
