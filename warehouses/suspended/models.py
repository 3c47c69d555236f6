from django.db import models

from warehouses.declarations.models import Declaration


class Interruption(models.Model):
    """A time in which an approval did not run, because its warehouse could take nothing in."""

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="interruptions")
    since = models.DateField()
    until = models.DateField(null=True)
    last_day = models.DateField()
    """The approval's, as it stood."""
    kept_through = models.DateField()
    """The provisional last day, which is kept ahead of today meanwhile."""

    def __str__(self) -> str:
        return f"{self.declaration} {self.since}"
