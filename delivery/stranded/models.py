from django.db import models

from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import Warrant
from warehouses.suspensions.models import Suspension


class Stranded(OfProduct):
    """Warrants that one holder could have delivered as a suspension began. Buying more adds nothing to it."""

    suspension = models.ForeignKey(Suspension, models.PROTECT, related_name="+")
    holder = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    valid_through = models.DateField(null=True)
    count = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.suspension} {self.holder}"


class Spare(models.Model):
    """A warrant elsewhere that such a holder could have delivered instead. Parting with it is no excuse."""

    suspension = models.ForeignKey(Suspension, models.PROTECT, related_name="+")
    holder = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.suspension} {self.warrant_id}"
