"""The items of Civil Code art. 909, in its order."""

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _


class Item(TextChoices):
    KEEPER = "keeper", _("Keeper")
    SEAL = "seal", _("Keeper's seal")
    DEPOSITOR = "depositor_name", _("Depositor's name")
    ADDRESS = "depositor_address", _("Depositor's address")
    KIND = "kind", _("Kind of goods")
    QUANTITY = "quantity", _("Quantity")
    QUALITY = "quality", _("Quality")
    PACKAGING = "packaging", _("Packaging")
    PIECE_COUNT = "piece_count", _("Piece count")
    MARKS = "marks", _("Marks")
    LOSS = "loss_standard", _("Loss standard")
    PLACE = "place", _("Place of storage")
    PERIOD = "period", _("Period of storage")
    FEE = "storage_fee", _("Storage fee")
    INSURANCE = "insurance", _("Insurance of the goods")
    ISSUED_BY = "issued_by", _("Issuing officer")
    ISSUED_AT = "issued_at", _("Place of issue")
    ISSUED_ON = "issued_on", _("Date of issue")
