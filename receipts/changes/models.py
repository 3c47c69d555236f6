from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim
from toolkit.db.fields import QuantityField
from warehouses.pieces.models import Piece

DESCRIPTION = ("producer", "brand", "grade", "size", "goods_date")


class Change(WarrantCase):
    """New values for some of the warrants' data. What is left blank stays as it is."""

    slug = "changes"
    prefix = "BG"
    opposed = ("facility__operator", "owner")

    class State(models.TextChoices):
        APPLIED = "applied", _("Awaiting approval")
        MADE = "made", _("Made")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

    claim = Claim.CHANGE
    HOLDING = (State.APPLIED,)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.APPLIED, db_index=True)
    slot = models.CharField(_("new slot or tank"), max_length=40, blank=True)
    producer = models.CharField(_("new producer"), max_length=120, blank=True)
    brand = models.CharField(_("new brand"), max_length=60, blank=True)
    grade = models.CharField(_("new grade"), max_length=60, blank=True)
    size = models.CharField(_("new size"), max_length=60, blank=True)
    goods_date = models.DateField(_("new goods date"), null=True)
    piece = models.ForeignKey(Piece, models.PROTECT, verbose_name=_("piece"), null=True, related_name="+")
    """Where one is named, the slot is that piece's alone."""
    piece_number = models.CharField(_("new piece number"), max_length=60, blank=True, default="")
    piece_weight = QuantityField(_("new weight of the piece"), null=True)
    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("warrant change")
        verbose_name_plural = _("warrant changes")

    @property
    def new_values(self) -> dict[str, Any]:
        return {name: value for name in ("slot", *DESCRIPTION) if (value := getattr(self, name))}

    @property
    def needs_approval(self) -> bool:
        return bool(self.piece_weight) or any(name in DESCRIPTION for name in self.new_values)

    @property
    def spot_too(self) -> bool:  # type: ignore[override]
        return not self.needs_approval
