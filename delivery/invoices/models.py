from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from delivery.handover.models import Settlement
from exchange.calendar.current import calendar
from exchange.ledger.models import ZERO
from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from rulebook import invoices as rules
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField, WorkingField
from toolkit.db.records import About, Case
from toolkit.web.facts import derived


class Invoice(OfProduct, About, Case):
    """What a seller must invoice for the goods one buyer took at one price. It is issued elsewhere."""

    slug = "invoices"
    prefix = "FP"
    opposed = ("seller", "buyer")

    class State(models.TextChoices):
        AWAITED = "awaited", _("Awaiting the seller")
        SENT = "sent", _("Awaiting confirmation")
        CONFIRMED = "confirmed", _("Confirmed")
        NEVER_GIVEN = "never_given", _("Counts as never given")

    OPEN = (State.AWAITED, State.SENT)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.AWAITED, db_index=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Settlement.Kind)
    contract = models.CharField(_("contract"), max_length=8)
    seller = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("seller"), related_name="+")
    buyer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("buyer"), related_name="+")
    receiver = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("given to"), related_name="+")
    member = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("seller's member"), related_name="+"
    )
    payer = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    payee = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    """The sides of a late charge. They are fixed at the start, because a client can change its member."""
    quantity = QuantityField(_("quantity"))
    price = MoneyField(_("price a unit"))
    payment = MoneyField(_("payment"))
    runs_from = models.DateField()
    extended_to = models.DateField(null=True)
    reference = models.CharField(_("invoice number"), max_length=200, blank=True)
    given_on = models.DateField(_("given on"), null=True)
    margin = WorkingField(_("margin called"), null=True)
    margin_held = MoneyField(_("margin held"), default=ZERO)
    late_charge = WorkingField(_("late fee or penalty"), null=True)
    awaits_vat_rate = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("invoice")
        verbose_name_plural = _("invoices")
        constraints = [
            models.UniqueConstraint(
                fields=["subject_key", "subject_type", "seller", "buyer", "price"], name="one_invoice_a_sale"
            ),
            models.CheckConstraint(condition=Q(margin_held__gte=0), name="invoice_margin_not_negative"),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "seller", "buyer", "member", "payee")

    @property
    def further_sides(self) -> list[int]:
        """A seller may have moved to the very member that its lateness would pay (R26)."""
        return [self.payee_id] if self.seller.member_id == self.payee_id else []

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.opened_on)

    @derived(_("last day"))
    def due(self) -> Working[date]:
        usual = rules.due_day(self.book, calendar(), self.kind, self.runs_from)
        assert usual, "only invoices that a rulebook asks for are tracked"
        if self.extended_to and self.extended_to > usual.value:
            inputs = ((Phrase("Usual day"), usual.value),)
            return Working(self.extended_to, Phrase("Extended to this day"), inputs, usual.citation)
        return usual

    @derived(_("due on"))
    def due_on(self) -> date:
        return self.due.value

    @derived(_("margin still to pay in"))
    def margin_short(self) -> Decimal:
        return self.margin.value - self.margin_held if self.margin and self.state in self.OPEN else ZERO
