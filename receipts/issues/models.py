from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Case
from warehouses.facilities.models import Facility
from warehouses.goods import Goods
from warehouses.intake.models import Arrival


class Issue(Goods, Case):
    """A facility applies, the exchange approves, the facility issues and the owner accepts (R19)."""

    slug = "issues"
    prefix = "QF"

    class State(models.TextChoices):
        APPLIED = "applied", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        ISSUED = "issued", _("Awaiting acceptance")
        ACCEPTED = "accepted", _("Accepted")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        DECLINED = "declined", _("Declined")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.APPLIED, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    arrival = models.ForeignKey(
        Arrival, models.PROTECT, verbose_name=_("arrival"), null=True, related_name="issues"
    )
    count = models.PositiveIntegerField(_("warrants"))
    quantity = QuantityField(_("quantity"))

    class Meta:
        verbose_name = _("warrant issue")
        verbose_name_plural = _("warrant issues")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")
