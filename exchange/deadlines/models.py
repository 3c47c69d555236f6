from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import is_exchange
from exchange.participants.conflicts import to_be_done_by
from exchange.participants.models import Participant
from toolkit.actors import Actor
from toolkit.db.fields import CitationField, PhraseField
from toolkit.db.records import EVERYTHING, About, Record


class Deadline(Record, About):
    """What a record is waiting for right now. Rewritten whenever the record or the calendar changes."""

    slug = "deadlines"

    label = PhraseField(_("to do"))
    party = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("by"), related_name="+")
    due = models.DateField(_("last day"), null=True, db_index=True)
    since = models.DateField(null=True)
    """When it was first listed, which a period of our own is counted from."""
    citation = CitationField(_("rule"), null=True)
    action_url = models.CharField(max_length=250, blank=True)

    class Meta:
        verbose_name = _("deadline")
        verbose_name_plural = _("deadlines")

    def __str__(self) -> str:
        return str(self.label)

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return EVERYTHING if is_exchange(actor) else to_be_done_by(actor)
