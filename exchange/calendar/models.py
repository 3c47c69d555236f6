from django.db import models
from django.utils.translation import gettext_lazy as _

from toolkit.db.records import Public, Tracked


class Closure(Public, Tracked):
    """A day on which the exchange is shut, beyond the published holidays."""

    slug = "closures"
    key_field = "day"

    day = models.DateField(_("day"), unique=True)
    reason = models.TextField(_("reason"))
    in_force = models.BooleanField(_("in force"), default=True)

    class Meta:
        verbose_name = _("closure")
        verbose_name_plural = _("closures")


class CalendarYear(Public, Tracked):
    slug = "years"
    key_field = "year"

    class State(models.TextChoices):
        PROVISIONAL = "provisional", _("Provisional")
        CONFIRMED = "confirmed", _("Confirmed")

    year = models.PositiveSmallIntegerField(_("year"), unique=True)
    state = models.CharField(_("state"), max_length=12, choices=State)

    class Meta:
        verbose_name = _("calendar year")
        verbose_name_plural = _("calendar years")
