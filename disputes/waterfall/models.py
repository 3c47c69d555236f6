from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import ZERO, Charge
from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from receipts.pickups.models import Pickup
from rulebook.text import Phrase
from rulebook.working import Citation, Working
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField
from toolkit.db.records import Case, JournalEntry, Record
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility
from warehouses.guarantees.models import Guarantee


class Waterfall(Case):
    """A charge that a factory has left unpaid, on its way to being paid by someone."""

    slug = "payment-claims"
    prefix = "PF"
    opposed = ("owner", "facility__operator")

    class State(models.TextChoices):
        FACTORY = "factory", _("Awaiting the factory")
        GUARANTEE = "guarantee", _("Drawing on the guarantee")
        ADVANCE = "advance", _("Awaiting the exchange's advance")
        RECOVERY = "recovery", _("Recovering the advance")
        RETURN = "return", _("Overpayment to return")
        CLOSED = "closed", _("Closed")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.FACTORY, db_index=True)
    charge = models.OneToOneField(Charge, models.PROTECT, verbose_name=_("charge"), related_name="+")
    pickup = models.ForeignKey(Pickup, models.PROTECT, verbose_name=_("pickup"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("factory"), related_name="+")
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    drawn = MoneyField(_("paid from guarantees"), default=ZERO)
    advanced = MoneyField(_("advanced by the exchange"), default=ZERO)
    recovery = models.OneToOneField(Charge, models.PROTECT, null=True, related_name="+")
    """What the factory owes the exchange for its advance."""

    class Meta:
        verbose_name = _("payment claim")
        verbose_name_plural = _("payment claims")
        constraints = [
            models.CheckConstraint(condition=Q(drawn__gte=0, advanced__gte=0), name="waterfall_not_negative")
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "facility__operator")

    @property
    def citation(self) -> Citation:
        book = self.pickup.book
        return book.cite(book.require_factory().waterfall)

    @property
    def drawable(self) -> models.QuerySet[Guarantee]:
        return Guarantee.in_force(self.facility, clock.today()).filter(drawn__lt=F("amount"))

    @derived(_("amount"))
    def amount(self) -> Decimal:
        return self.charge.amount

    @derived(_("still owed to the owner"))
    def outstanding(self) -> Decimal:
        return self.charge.outstanding

    @derived(_("balance"))
    def balance(self) -> Working[Decimal]:
        return Working(
            self.outstanding,
            Phrase("Charge − paid by the factory − paid from guarantees − advanced by the exchange"),
            (
                (Phrase("Charge (CNY)"), self.amount),
                (Phrase("Paid by the factory (CNY)"), self.charge.paid - self.drawn - self.advanced),
                (Phrase("Paid from guarantees (CNY)"), self.drawn),
                (Phrase("Advanced by the exchange (CNY)"), self.advanced),
            ),
            self.citation,
        )

    @derived(_("still to recover"))
    def unrecovered(self) -> Decimal:
        return self.recovery.outstanding if self.recovery else ZERO


class Payout(Record, JournalEntry):
    """Money paid in the factory's place: from a guarantee, or else by the exchange. A return is negative."""

    slug = "payouts"

    waterfall = models.ForeignKey(Waterfall, models.PROTECT, related_name="payouts")
    guarantee = models.ForeignKey(Guarantee, models.PROTECT, null=True, related_name="+")
    amount = MoneyField(_("amount"))
