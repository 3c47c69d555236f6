from datetime import date, timedelta

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import Role, is_exchange, on_behalf
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import Warrant
from receipts.warrants.numbers import as_ranges
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.fields import CitationField, MoneyField, PhraseField, QuantityField, WorkingField
from toolkit.db.records import EVERYTHING, About, Case
from toolkit.web.facts import derived


class Objection(OfProduct, About, Case):
    """A dispute of any kind, so that one queue holds them all."""

    slug = "objections"
    prefix = "YY"
    opposed = ("claimant", "respondent")

    class State(models.TextChoices):
        FILED = "filed", _("Awaiting a ruling")
        PROPOSED = "proposed", _("Ruling awaits approval")
        MEDIATING = "mediating", _("In mediation")
        PASSED_ON = "passed_on", _("Passed on")
        UPHELD = "upheld", _("Upheld")
        PARTLY_UPHELD = "partly_upheld", _("Upheld in part")
        DISMISSED = "dismissed", _("Dismissed")
        SETTLED = "settled", _("Settled")
        UNSETTLED = "unsettled", _("No settlement")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class Kind(models.TextChoices):
        DELIVERY = "delivery", _("Goods delivered on a contract")
        EFP = "efp", _("Goods from an EFP")
        FACTORY = "factory", _("Goods from a factory")
        OUTBOUND = "outbound", _("Goods from a warehouse")
        MEDIATION = "mediation", _("Mediation")
        COMPLAINT = "complaint", _("Packaging complaint")
        BLAME = "blame", _("Blame for a shortfall")
        ATTENDANCE = "attendance", _("Attendance")
        LOSS = "loss", _("Damage or loss in store")

    class Ground(models.TextChoices):
        QUALITY = "quality", _("Quality")
        QUANTITY = "quantity", _("Quantity")
        PACKAGING = "packaging", _("Packaging")
        SURFACE = "surface", _("Surface")

    OPEN = (State.FILED, State.PROPOSED, State.MEDIATING, State.PASSED_ON)
    ENDED = (
        State.UPHELD,
        State.PARTLY_UPHELD,
        State.DISMISSED,
        State.SETTLED,
        State.UNSETTLED,
        State.WITHDRAWN,
    )
    WITH_FURTHER_SIDES = (Kind.COMPLAINT, Kind.OUTBOUND)
    ABOUT_BLAME = (Kind.BLAME, Kind.ATTENDANCE)

    state = models.CharField(_("state"), max_length=16, choices=State, default=State.FILED, db_index=True)
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    ground = models.CharField(_("ground"), max_length=12, choices=Ground, blank=True)
    claimant = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("claimant"), related_name="+")
    respondent = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("respondent"), related_name="+"
    )
    decider = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("handled by"), null=True, related_name="+"
    )
    helpers = models.ManyToManyField(Participant, related_name="complaints_to_help_with")
    """Besides the respondent: those to whom a complaint was passed, or a third party that may be at fault."""
    passed_to = PhraseField(_("to be put right by"), null=True)
    warrants = models.ManyToManyField(Warrant, related_name="objections")
    quantity = QuantityField(_("quantity in dispute"), null=True)
    days = models.JSONField(default=list)
    """The plan days whose shortfall is contested, as ISO dates."""
    came_on = models.DateField(null=True)
    """Where attendance is contested, the day on which the claimant says the owner came, if at all."""
    inspector = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("inspector"), null=True, related_name="+"
    )
    report_number = models.CharField(_("report number"), max_length=60, blank=True)
    test_fee = MoneyField(_("cost of the test, as claimed"), null=True)
    statement = models.TextField(_("statement"))
    own_statement = PhraseField(null=True)
    """The statement where the portal itself made it, to be read in any language."""
    last_day = WorkingField(_("last day to file"), null=True)
    citation = CitationField(_("rule"))
    answer = models.TextField(_("answer"), blank=True)
    asked = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("more asked of"), null=True, related_name="+"
    )
    question = models.TextField(_("what is asked"), blank=True)
    reply_by = models.DateField(_("reply by"), null=True)
    ruling = models.TextField(_("reasons for the outcome"), blank=True)
    closed_on = models.DateField(_("closed on"), null=True)

    class Meta:
        verbose_name = _("dispute")
        verbose_name_plural = _("disputes")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        if is_exchange(actor):
            return EVERYTHING
        helping = cls.objects.filter(on_behalf(actor, "helpers")).values("pk")
        return on_behalf(actor, "claimant", "respondent", "inspector") | Q(pk__in=helping)

    @property
    def sides(self) -> list[int]:
        return [self.claimant_id, self.respondent_id]

    @property
    def further_sides(self) -> list[int]:
        """They face the claimant too."""
        return list(self.helpers.values_list("pk", flat=True)) if self.kind in self.WITH_FURTHER_SIDES else []

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.opened_on)

    @property
    def is_with_the_exchange(self) -> bool:
        return bool(self.decider and self.decider.role == Role.EXCHANGE)

    @property
    def hearing_state(self) -> str:
        """The state in which it waits for its decider."""
        if self.kind not in (self.Kind.MEDIATION, self.Kind.COMPLAINT):
            return self.State.FILED
        return self.State.MEDIATING if self.decider_id else self.State.PASSED_ON

    @property
    def looked_at_on(self) -> date:
        """For the cases that stand still under its hold: the first night on which that could end."""
        return self.wake_on or self.opened_on + timedelta(days=365)

    @property
    def locked(self) -> models.QuerySet[Warrant]:
        return Warrant.objects.filter(claim_key=self.number)

    @derived(_("claim"))
    def claim(self) -> Phrase | None:
        if self.kind == self.Kind.BLAME:
            return Phrase(
                "The respondent is to blame for the shortfall of %(days)s.", days=", ".join(self.days)
            )
        if self.kind != self.Kind.ATTENDANCE:
            return None
        if self.came_on:
            return Phrase("The owner first came on %(day)s.", day=self.came_on)
        return Phrase("The owner checked in without coming.")

    @derived(_("third party"))
    def third_party(self) -> Participant | None:
        return self.helpers.first() if self.kind == self.Kind.OUTBOUND else None

    @derived(_("liability"))
    def liability(self) -> Phrase | None:
        book = self.book
        if self.kind == self.Kind.LOSS:
            return Phrase(
                "A keeper must report damage, and pays for what its poor keeping destroys "
                "(Civil Code arts. 912 and 917)."
            )
        if self.kind == self.Kind.COMPLAINT and book.complaint and book.complaint.stated_no_default:
            return Phrase("A complaint of this kind is no default in delivery.")
        if not any(rule.kind == self.kind and rule.seller_liable_after_expiry for rule in book.objections):
            return None
        if expiring := self.warrants.filter(valid_through__lt=self.last_day.value):
            return Phrase(
                "%(warrants)s: validity ends before the period to object does. "
                "If the goods fail, the seller is still fully liable.",
                warrants=as_ranges(one.number for one in expiring),
            )
        return None

    @derived(_("warrants"))
    def warrant_numbers(self) -> str:
        return as_ranges(self.warrants.values_list("number", flat=True))

    @derived(_("warrants locked"))
    def locked_numbers(self) -> str:
        return as_ranges(self.locked.values_list("number", flat=True))
