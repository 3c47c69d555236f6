from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import on_behalf
from exchange.participants.models import Participant
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.fields import PhraseField
from toolkit.db.records import About, Record


class Notice(Record, About):
    """The outbox: a notice is written in the transaction that causes it."""

    slug = "notices"

    recipient = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("recipient"), related_name="+")
    text = PhraseField(_("notice"))
    cause = models.CharField(max_length=250, null=True)
    """Where set, the recipient gets one notice for it however often it is sent."""
    created_at = models.DateTimeField(_("sent at"), default=clock.now)
    read = models.BooleanField(_("read"), default=False)

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        constraints = [models.UniqueConstraint(fields=["recipient", "cause"], name="one_notice_a_cause")]
        indexes = [models.Index(fields=["recipient"], condition=models.Q(read=False), name="unread_notices")]

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return on_behalf(actor, "recipient")
