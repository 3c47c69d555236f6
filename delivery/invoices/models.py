from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import TypeVar

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from delivery.handover.models import Settlement
from delivery.invoices.noticed import InvoiceTerms
from exchange.calendar.current import calendar
from exchange.ledger.models import ZERO
from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from rulebook import invoices as rules
from rulebook.catalog import rulebook_for
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.schema.periods import Deadline
from rulebook.schema.settlement import InvoiceRule
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.fields import FigureField, MoneyField, QuantityField, WorkingField
from toolkit.db.records import About, Case
from toolkit.web.facts import derived

T = TypeVar("T")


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
        UNTRACKED = "untracked", _("Its terms were withdrawn")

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
    terms = models.ForeignKey(
        InvoiceTerms, models.PROTECT, verbose_name=_("invoice terms"), null=True, related_name="+"
    )
    buyers_details = models.TextField(_("the buyer's details"), blank=True, default="")
    details_on = models.DateField(_("details given on"), null=True)
    details_missed_on = models.DateField(_("details reported missing on"), null=True)
    given_at = models.TimeField(null=True)
    margin_percent = FigureField(null=True)
    """The trading margin's rate, or one that the exchange set above the least invoice margin."""
    margin_priced_on = models.DateField(null=True)
    """The day whose settlement price the margin is on, if not on the invoice's price."""
    release = WorkingField(_("margin is released at the end of"), null=True)
    agreed_charge = MoneyField(_("late charge as agreed"), null=True)
    payer_confirmed = MoneyField(_("late charge confirmed by its payer"), null=True)
    payee_confirmed = MoneyField(_("late charge confirmed by its payee"), null=True)
    exchange_invoices_buyer = models.BooleanField(default=False)
    onward_reference = models.CharField(_("the exchange's invoice to the buyer"), max_length=200, blank=True)
    onward_on = models.DateField(_("issued to the buyer on"), null=True)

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
        """With what a notice adds to it."""
        book = rulebook_for(self.product, self.opened_on)
        return self.terms.added_to(book) if self.terms else book

    @property
    def rule(self) -> InvoiceRule:
        rule = rules.invoice_rule(self.book, self.kind)
        assert rule, "only invoices that a rulebook or a notice asks for are tracked"
        return rule

    def naming_the_notice(self, working: Working[T]) -> Working[T]:
        """For a figure that no article gives."""
        if not self.terms or (working.citation and working.citation.articles):
            return working
        return replace(working, inputs=(*working.inputs, (Phrase("Notice"), self.terms.reference)))

    def after_receipt(self, step: Deadline) -> Working[date]:
        assert self.given_on
        return deadline(
            self.book, calendar(), step, self.given_on, label=Phrase("Invoice received"), field="received_on"
        )

    @property
    def awaits_details(self) -> bool:
        """Only on the seller's word, since a buyer may give them outside the portal."""
        return bool(self.details_missed_on and not self.details_on)

    @property
    def needs_margin(self) -> bool:
        return self.state in self.OPEN or self.release is not None

    @derived(_("kind of invoice"))
    def form(self) -> Phrase:
        if self.book.settlement.ordinary_invoices:
            return Phrase("Ordinary invoice")
        if self.book.contract.needs_invoice_capacity:
            return Phrase("As the exchange prescribes")
        return Phrase("Special VAT invoice")

    @derived(_("last day for the buyer's details"))
    def details_due(self) -> Working[date] | None:
        """Nobody is late because the exchange settled late."""
        if not (step := self.rule.buyers_details):
            return None
        label = rules.START_LABELS[self.kind]
        due = deadline(self.book, calendar(), step, self.runs_from, label=label, field="start")
        return replace(due, value=max(due.value, self.opened_on))

    @derived(_("last day"))
    def due(self) -> Working[date]:
        usual = rules.due_day(self.book, calendar(), self.kind, self.runs_from)
        assert usual
        if self.extended_to and self.extended_to > usual.value:
            inputs = ((Phrase("Usual day"), usual.value),)
            return Working(self.extended_to, Phrase("Extended to this day"), inputs, usual.citation)
        return self.naming_the_notice(usual)

    @derived(_("due on"))
    def due_on(self) -> date:
        return self.due.value

    @derived(_("margin still to pay in"))
    def margin_short(self) -> Decimal:
        return self.margin.value - self.margin_held if self.margin and self.needs_margin else ZERO
