"""The base of every case that claims a set of warrants. `claims` takes and releases them."""

from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import Claim, Movement, Warrant
from receipts.warrants.numbers import as_ranges
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Case
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility


def under_case(number: str) -> Q:
    """Warrants that a case has ever claimed. The journal is the link between the two."""
    return Q(pk__in=Movement.objects.filter(subject_key=number).values("warrant"))


class WarrantCase(OfProduct, Case):
    """A case over warrants of one holder and one product, at one facility. Subclasses add `state`."""

    claim: ClassVar[Claim]
    HOLDING: ClassVar[tuple[str, ...]]
    """The states in which it has a claim on at least one warrant. In all others it has none."""
    spot_too: ClassVar[bool] = False
    """Whether it can claim warrants that have turned to spot."""
    locked_with: ClassVar[tuple[str, ...]] = ("owner",)

    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    count = models.PositiveIntegerField(_("warrants"))
    quantity = QuantityField(_("quantity"))

    class Meta:
        abstract = True

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "facility__operator")

    @property
    def warrants(self) -> models.QuerySet[Warrant]:
        """All that it has claimed, whatever became of them."""
        return Warrant.objects.filter(under_case(self.number))

    @property
    def held(self) -> models.QuerySet[Warrant]:
        return Warrant.objects.filter(claim_key=self.number)

    @property
    def parties(self) -> list[int]:
        """Those who are told when it ends. All of them may see it."""
        return [self.owner_id, self.facility.operator_id]

    @derived(_("warrant numbers"))
    def warrant_numbers(self) -> str:
        """For those who took part but can no longer open the warrants, such as a seller."""
        return as_ranges(self.warrants.values_list("number", flat=True))

    @derived(_("warrants still held"))
    def still_held(self) -> int:
        return self.held.count()
