from django.db import models

from exchange.participants.models import Participant
from toolkit.db.fields import FigureField
from warehouses.facilities.models import Facility
from warehouses.keeper_seals.models import KeeperSeal


class Particulars(models.Model):
    """What a warrant states under Civil Code art. 909, and other records could later change or do not hold.

    A blank is a gap. Warrants that state the same share a row, so a row is never edited: `amending` gives
    them a new one, with a line in their journals.
    """

    facility = models.ForeignKey(Facility, models.PROTECT, related_name="+")
    """Where it was issued. A gold warrant may since have followed other bars to another vault."""
    facility_name = models.CharField(max_length=120)
    facility_address = models.CharField(max_length=200, blank=True)
    keeper_name = models.CharField(max_length=120)
    seal = models.ForeignKey(KeeperSeal, models.PROTECT, null=True, related_name="+")
    depositor = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    """None for a warrant that was moved in, whose depositor need not be a participant."""
    depositor_name = models.CharField(max_length=120, blank=True)
    depositor_address = models.CharField(max_length=200, blank=True)
    packaging = models.CharField(max_length=120, blank=True)
    piece_count = models.PositiveIntegerField(null=True)
    """For a warrant that lists no pieces."""
    marks = models.CharField(max_length=120, blank=True)
    storage_rate = FigureField(null=True)
    """CNY a unit a day."""
    issued_by = models.CharField(max_length=250, blank=True)
    issued_at = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"{self.keeper_name} · {self.depositor_name}"

    def values(self) -> dict[str, object]:
        fields = (field for field in self._meta.concrete_fields if not field.primary_key)
        return {field.attname: getattr(self, field.attname) for field in fields}
