from typing import Any

from django.db import models

from toolkit.db.reading import one_or_none
from toolkit.scope import forget, remembered


class Installation(models.Model):
    """The one row that describes this installation."""

    opened_on = models.DateField(null=True)
    is_demo = models.BooleanField(default=False)
    days_ahead = models.PositiveIntegerField(default=0)
    calendar_revision = models.UUIDField(null=True)
    calendar_settings = models.CharField(max_length=100, blank=True)
    waits_outdated = models.BooleanField(default=False)
    """Set by a migration whose release changes what open records wait for."""

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(pk=1), name="one_installation"),
            models.CheckConstraint(
                condition=models.Q(is_demo=True) | models.Q(days_ahead=0), name="only_a_demo_runs_ahead"
            ),
        ]

    def __str__(self) -> str:
        return str(self.opened_on)


def _load() -> Installation:
    return one_or_none(Installation.objects.all()) or Installation(pk=1)


def installation() -> Installation:
    return remembered(_load)


def update_installation(**values: Any) -> None:
    Installation.objects.update_or_create(pk=1, defaults=values)
    forget()
