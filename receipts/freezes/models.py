from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.models import Participant
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim


class Freeze(WarrantCase):
    """A freeze that a court or another authority has ordered."""

    slug = "freezes"
    prefix = "DJ"

    class State(models.TextChoices):
        ACTIVE = "active", _("In force")
        LIFTED = "lifted", _("Lifted")
        ENDED = "ended", _("Ran out")
        EXECUTED = "executed", _("Transferred by order")

    claim = Claim.FREEZE
    HOLDING = (State.ACTIVE,)
    spot_too = True

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.ACTIVE, db_index=True)
    authority = models.CharField(_("ordered by"), max_length=120)
    reference = models.CharField(_("document number"), max_length=80)
    ends_on = models.DateField(_("frozen through"), null=True)
    recorder = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("recorded by"), related_name="+")
    """The exchange, or the facility's operator."""
    warned = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("freeze")
        verbose_name_plural = _("freezes")

    @property
    def parties(self) -> list[int]:
        return [*super().parties, self.recorder_id]
