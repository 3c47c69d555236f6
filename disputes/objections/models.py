from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.fields import WorkingField
from toolkit.db.records import About, Case


class Objection(OfProduct, About, Case):
    slug = "objections"
    prefix = "YY"

    class State(models.TextChoices):
        FILED = "filed", _("Awaiting a ruling")
        UPHELD = "upheld", _("Upheld")
        DISMISSED = "dismissed", _("Dismissed")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class Kind(models.TextChoices):
        FACTORY = "factory", _("Goods from a factory")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.FILED, db_index=True)
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    claimant = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("claimant"), related_name="+")
    respondent = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("respondent"), related_name="+"
    )
    inspector = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("inspector"), related_name="+")
    report_number = models.CharField(_("report number"), max_length=60)
    statement = models.TextField(_("statement"))
    last_day = WorkingField(_("last day to file"))
    ruling = models.TextField(_("reasons for the ruling"), blank=True)

    class Meta:
        verbose_name = _("objection")
        verbose_name_plural = _("objections")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "claimant", "respondent", "inspector")
