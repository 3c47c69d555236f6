from django.db import models
from django.utils.translation import gettext_lazy as _

from toolkit import clock
from toolkit.db.append_only import AppendOnly
from toolkit.db.records import Public


class ClosedDay(Public):
    slug = "days"
    key_field = "day"

    day = models.DateField(_("day"), unique=True)
    closed_at = models.DateTimeField(_("closed at"), default=clock.now)

    class Meta:
        verbose_name = _("closed day")
        verbose_name_plural = _("closed days")
        constraints = [AppendOnly(name="portal_closedday_append_only")]
