from django.db import models
from django.utils.translation import gettext_lazy as _

from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim
from toolkit.db.fields import MoneyField


class Lodgement(WarrantCase):
    """Warrants lodged with the exchange as margin."""

    slug = "lodgements"
    prefix = "CB"
    opposed = ("owner",)

    class State(models.TextChoices):
        APPLIED = "applied", _("Awaiting the exchange")
        LODGED = "lodged", _("Lodged")
        RECALLED = "recalled", _("Release asked for")
        RELEASED = "released", _("Released")
        DISPOSED = "disposed", _("Disposed of")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

    claim = Claim.MARGIN
    IN_FORCE = (State.LODGED, State.RECALLED)
    HOLDING = (State.APPLIED, *IN_FORCE)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.APPLIED, db_index=True)
    credit = MoneyField(_("margin credited on acceptance"), null=True)
    """As the exchange's clearing system valued the warrants. The portal keeps no margin account."""
    to_release = models.JSONField(default=list)
    """The numbers of the warrants that the owner has asked to have back."""

    class Meta:
        verbose_name = _("margin lodgement")
        verbose_name_plural = _("margin lodgements")
