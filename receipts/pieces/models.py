from django.db import models

from receipts.warrants.models import Warrant
from warehouses.pieces.models import Piece


class WarrantPiece(models.Model):
    """A piece under a warrant. It stays bound until the warrant is cancelled, even once that is spot."""

    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="pieces")
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="warrants")
    bound = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["piece"], condition=models.Q(bound=True), name="one_warrant_a_piece"
            )
        ]

    def __str__(self) -> str:
        return f"{self.warrant} {self.piece}"
