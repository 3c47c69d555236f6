from datetime import date

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.participants.access import Role, seen_by
from exchange.participants.models import Participant
from rulebook import validity
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.fields import PhraseField, QuantityField
from toolkit.db.records import About, JournalEntry, Numbered, Record
from toolkit.web.facts import derived
from toolkit.wording import Text
from warehouses.facilities.models import Facility
from warehouses.goods import Goods


class State(models.TextChoices):
    LIVE = "live", _("Live")
    SPOT = "spot", _("Turned to spot")
    CANCELLED = "cancelled", _("Cancelled")


class Claim(models.TextChoices):
    """What has a hold on a warrant. There is one column for it, and only a freeze can lie over it."""

    ACCEPTANCE = "acceptance", _("Awaiting acceptance")
    PICKUP = "pickup", _("Pickup applied for")
    OUTBOUND = "outbound", _("Outbound applied for")
    TRANSFER = "transfer", _("Being transferred")
    PLEDGE = "pledge", _("Pledged")
    MARGIN = "margin", _("Lodged as margin")
    FREEZE = "freeze", _("Frozen")
    CHANGE = "change", _("Change applied for")
    DISPUTE = "dispute", _("In dispute")
    DELIVERY = "delivery", _("Tendered for delivery")
    EFP = "efp", _("In an EFP")


class Damage(models.TextChoices):
    """What a ruling has found of the goods that are left."""

    SPOILED = "spoiled", _("Damaged, and not fit for delivery")
    SHORT = "short", _("Part of the goods is lost")


FROZEN = Q(claim=Claim.FREEZE) | Q(overlying_freeze__gt="")
"""For warrants, and for the lines of their journal."""


class Warrant(Goods, Numbered):
    """The row is the latest line of its journal. Only `journal.move` changes it."""

    slug = "warrants"
    prefix = "CD"

    facility = models.ForeignKey(
        Facility, models.PROTECT, verbose_name=_("facility"), related_name="warrants", db_index=False
    )
    issue = models.ForeignKey(
        "Issue", models.PROTECT, verbose_name=_("issue"), null=True, related_name="warrants"
    )
    quantity = QuantityField(_("quantity"))
    weight = QuantityField(_("actual weight"))
    slot = models.CharField(_("slot or tank"), max_length=40, blank=True)
    issued_on = models.DateField(_("issued on"))
    accepted_elsewhere_on = models.DateField(null=True)
    """For one that was moved in, and so has no issue to say when it took effect."""
    valid_through = models.DateField(_("valid through"), null=True)

    certified_on = models.DateField(_("certificate dated"), null=True)
    as_issued = models.ForeignKey("Particulars", models.PROTECT, null=True, related_name="warrants")
    """None for a warrant that an earlier release stored. Read it through `particulars.recorded`."""

    holder = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("holder"), related_name="+", db_index=False
    )
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.LIVE)
    claim = models.CharField(_("claim"), max_length=12, choices=Claim, blank=True)
    claim_key = models.CharField(_("claimed under"), max_length=40, blank=True)
    claimant = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("claimed for"), null=True, related_name="+"
    )
    """The buyer, the bank or the exchange, who may see the warrant for as long as the claim lasts."""
    overlying_freeze = models.CharField(max_length=40, blank=True, default="", db_default="")
    """The number of the freeze in force over another claim. A freeze that is alone is the claim itself."""
    held_under = models.CharField(
        _("held for damage or loss under"), max_length=40, blank=True, default="", db_default=""
    )
    """The open dispute over damage or loss, which lies over any claim and any freeze."""
    damage = models.CharField(
        _("found by a ruling"), max_length=8, choices=Damage, blank=True, default="", db_default=""
    )
    loaded = QuantityField(default=0, db_default=0)
    """How much of it has left on trucks, while the rest has not."""
    sequence = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name = _("warrant")
        verbose_name_plural = _("warrants")
        indexes = [
            models.Index(fields=["valid_through"], condition=Q(state="live"), name="live_warrants_by_expiry"),
            models.Index(fields=["claim_key"], name="warrants_by_case"),
            models.Index(
                fields=["overlying_freeze"], condition=Q(overlying_freeze__gt=""), name="frozen_over_a_claim"
            ),
            models.Index(fields=["held_under"], condition=Q(held_under__gt=""), name="held_for_a_loss"),
            # Stock is added up from this alone.
            models.Index(
                fields=["facility", "product", "valid_through", "claim", "quantity"],
                condition=Q(state="live"),
                name="live_stock",
            ),
            # Without these, one party's live warrants are sought among everybody's.
            models.Index(fields=["holder", "state", "product"], name="warrants_held"),
            models.Index(fields=["facility", "state", "product"], name="warrants_stored"),
            *(
                models.Index(fields=[name, "id"], name=f"warrants_by_{name}")
                for name in ("holder", "facility", "product", "quantity", "state", "claim", "valid_through")
            ),
        ]
        constraints = [
            models.CheckConstraint(condition=Q(quantity__gt=0, weight__gt=0), name="warrant_holds_goods"),
            models.CheckConstraint(
                condition=Q(claim="", claim_key="", claimant=None)
                | ~Q(claim="") & ~Q(claim_key="") & ~Q(state="cancelled"),
                name="claim_is_whole",
            ),
            models.CheckConstraint(
                condition=Q(loaded=0) | Q(claim="outbound"), name="part_loaded_stays_outbound"
            ),
            models.CheckConstraint(
                condition=Q(overlying_freeze="") | ~Q(claim__in=["", "freeze"]), name="freeze_lies_on_a_claim"
            ),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        """A warehouse holds no warrants, and with one condition an index gives its rows in order."""
        holders = () if actor.role == Role.WAREHOUSE else ("holder", "claimant")
        return seen_by(actor, *holders, "facility__operator")

    @property
    def summary(self) -> str:
        return f"{self.get_product_display()} · {self.quantity} {self.unit} · {self.facility}"

    @property
    def frozen_under(self) -> str:
        """The number of the freeze in force, alone or over a claim."""
        return self.claim_key if self.claim == Claim.FREEZE else self.overlying_freeze

    @derived(_("frozen"))
    def frozen(self) -> bool:
        return bool(self.frozen_under)

    @derived(_("validity"))
    def validity(self) -> Working[date | None]:
        book = rulebook_for(self.product, self.issued_on)
        if self.facility.kind == Facility.Kind.FACTORY:
            return validity.factory_valid_through(book, calendar(), issued=self.issued_on)
        accepted = validity.runs_from_taking_effect(book, self.origin) and (
            self.issue.accepted_on if self.issue else self.accepted_elsewhere_on
        )
        return validity.warehouse_valid_through(
            book, calendar(), origin=self.origin, dated=self.goods_date, issued=accepted or self.issued_on
        )


class Movement(Record, JournalEntry):
    """One change to one warrant, and how the warrant stood after it."""

    slug = "movements"

    warrant = models.ForeignKey(
        Warrant, models.PROTECT, verbose_name=_("warrant"), related_name="movements", db_index=False
    )
    sequence = models.PositiveIntegerField(_("step"))
    text = PhraseField(_("event"))
    facility = models.ForeignKey(
        Facility, models.PROTECT, verbose_name=_("facility"), related_name="+", db_index=False
    )
    holder = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("holder"), related_name="+", db_index=False
    )
    state = models.CharField(_("state"), max_length=10, choices=State)
    claim = models.CharField(_("claim"), max_length=12, choices=Claim, blank=True)
    claim_key = models.CharField(_("claimed under"), max_length=40, blank=True)
    overlying_freeze = models.CharField(_("freeze over the claim"), max_length=40, blank=True, default="")

    class Meta:
        verbose_name = _("journal entry")
        verbose_name_plural = _("warrant journal")
        indexes = [
            models.Index(fields=[name, "id"], name=f"movements_by_{name}") for name in ("holder", "facility")
        ]
        constraints = [
            *JournalEntry.Meta.constraints,
            # Two writers that both start from the same state of a warrant cannot both commit.
            models.UniqueConstraint(fields=["warrant", "sequence"], name="one_next_step"),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        holders = () if actor.role == Role.WAREHOUSE else ("holder",)
        return seen_by(actor, *holders, "facility__operator")

    @property
    def details(self) -> list[tuple[Text, object]]:
        under: list[tuple[Text, object]] = [(Phrase("Under"), self.subject_key)] if self.subject_key else []
        return [(Phrase("Holder"), self.holder), *under]


class FormerQuantity(models.Model):
    """What a warrant stood for until a ruling restated it, so that earlier days keep their figure."""

    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="+")
    quantity = QuantityField()
    changed_on = models.DateField()
    paid_through = models.DateField(null=True)
    """Storage on what is gone ends with the day of the report."""
    nothing_left = models.BooleanField(default=False)

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"{self.warrant_id} {self.changed_on}"


class Standstill(About):
    """A time during which a case could not go on, because a warrant of it was frozen (R24)."""

    since = models.DateField()
    until = models.DateField(null=True)
    last_days = models.JSONField(default=list)
    """Those that were running when it began."""
    set_aside = models.JSONField(default=dict)
    """What the case's own process has put by, to take up afterwards."""

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"{self.subject_key} {self.since}"
