from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.products import OfProduct
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.records import Numbered
from toolkit.documents import Document
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece


class Certificate(OfProduct, Numbered):
    """A producer's certificate that a keeper files for goods already under warrants."""

    slug = "certificates"
    prefix = "ZM"

    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    filed_on = models.DateField(_("filed on"))
    pieces = models.ManyToManyField(Piece, related_name="+")
    warrants = models.ManyToManyField(Warrant, related_name="+")
    """Those that list no pieces."""

    class Meta:
        verbose_name = _("quality certificate")
        verbose_name_plural = _("quality certificates")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        """It names several holders' warrants. Each reads the file from its own."""
        return seen_by(actor, "facility__operator")


class WithheldPaper(models.Model):
    """A file that was uploaded as a certificate or a report, is something else, and so follows no goods."""

    document = models.OneToOneField(Document, models.PROTECT, related_name="withheld")

    def __str__(self) -> str:
        return str(self.document)
