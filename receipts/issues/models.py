from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Case
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility, Site
from warehouses.goods import Goods
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece


class Issue(Goods, Case):
    """A facility applies, the exchange approves, the facility issues and the owner accepts (R19)."""

    slug = "issues"
    prefix = "QF"
    opposed = ("facility__operator", "owner")

    class State(models.TextChoices):
        APPLIED = "applied", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        ISSUED = "issued", _("Awaiting acceptance")
        ACCEPTED = "accepted", _("Accepted")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        DECLINED = "declined", _("Declined")
        RECALLED = "recalled", _("Recalled")

    OPEN = (State.APPLIED, State.APPROVED, State.ISSUED)
    UNDONE = (State.DECLINED, State.RECALLED)
    """Its warrants were made, and cancelled with no goods leaving."""

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.APPLIED, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    arrival = models.ForeignKey(
        Arrival, models.PROTECT, verbose_name=_("arrival"), null=True, related_name="issues"
    )
    """Set where the warrants were applied for on one arrival."""
    declaration = models.ForeignKey(
        Declaration, models.PROTECT, verbose_name=_("declaration"), null=True, related_name="issues"
    )
    """A factory's issue has none."""
    site = models.ForeignKey(Site, models.PROTECT, verbose_name=_("pickup site"), null=True, related_name="+")
    """Where a factory's application names the place of pickup."""
    trucks = models.ManyToManyField(Arrival, related_name="issues_served")
    """Every arrival that gave goods to it."""
    accepted_on = models.DateField(null=True)
    """Not known for a factory's issue that an earlier release stored."""
    recalled_on = models.DateField(_("recalled on"), null=True)
    count = models.PositiveIntegerField(_("warrants"))
    quantity = QuantityField(_("quantity"))

    class Meta:
        verbose_name = _("warrant issue")
        verbose_name_plural = _("warrant issues")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")

    @property
    def pieces(self) -> models.QuerySet[Piece]:
        """None once it has been given up."""
        return Piece.objects.filter(claim_key=self.number)

    def weights_by_mode(self) -> dict[str, Decimal]:
        """What a warehouse's issue weighs, by how its goods came."""
        by_piece = self.pieces.values_list("arrival__mode").annotate(models.Sum("weight"))
        return dict(by_piece) or dict(self.trucks.values_list("mode").annotate(models.Sum("quantity")))

    @property
    def weight(self) -> Decimal:
        return sum(self.weights_by_mode().values(), Decimal(0))
