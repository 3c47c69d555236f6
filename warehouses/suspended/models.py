from django.db import models

from toolkit.db.fields import QuantityField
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


class SparedDeposit(models.Model):
    """A suspension has made a declaration count as delivered in full. It can be undone on the same day."""

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="+")
    day = models.DateField()
    found_before = QuantityField(null=True)

    def __str__(self) -> str:
        return f"{self.declaration} {self.day}"
