from django.db import models
from django.utils.translation import gettext_lazy as _

from toolkit import clock
from toolkit.db.append_only import AppendOnly
from toolkit.db.records import Public


class ClosedDay(Public):
    """`portal.seals` fills in the seal as the row is first saved."""

    slug = "days"
    key_field = "day"

    day = models.DateField(_("day"), unique=True)
    closed_at = models.DateTimeField(_("closed at"), default=clock.now)
    seal = models.CharField(_("journal seal"), max_length=64, editable=False)
    previous_seal = models.CharField(_("seal of the day before"), max_length=64, blank=True, editable=False)
    entry_count = models.PositiveBigIntegerField(_("entries sealed"), default=0, editable=False)
    seal_version = models.PositiveSmallIntegerField(_("seal version"), default=0, editable=False)
    seal_parts = models.JSONField(default=dict, editable=False)
    """For each journal: its highest id at the time, and the count and hash of the entries sealed."""

    class Meta:
        verbose_name = _("closed day")
        verbose_name_plural = _("closed days")
        constraints = [AppendOnly(name="portal_closedday_append_only")]

    def last_id(self, journal: str) -> int:
        return self.seal_parts.get(journal, {}).get("last_id", 0)
