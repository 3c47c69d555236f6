"""Invoice terms as the exchange publishes them, for what a product's rulebook leaves out."""

from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from delivery.handover.models import Settlement
from rulebook import invoices as rules
from rulebook.schema import Rulebook
from rulebook.schema.settlement import InvoiceRule, LateInvoice
from toolkit.db.fields import FigureField
from warehouses.tariffs.models import Published


class InvoiceTerms(Published):
    """For the sales of one kind that are settled from its day on."""

    slug = "invoice-terms"

    class GivenTo(models.TextChoices):
        EXCHANGE = "exchange", _("Exchange")
        BUYER = "buyer", _("Buyer")

    kind = models.CharField(_("kind"), max_length=10, choices=Settlement.Kind)
    given_to = models.CharField(_("given to"), max_length=10, choices=GivenTo, blank=True)
    working_days = models.PositiveSmallIntegerField(_("working days to give it"), null=True)
    margin_percent = FigureField(_("margin (%)"), null=True)
    margin_days = models.PositiveSmallIntegerField(_("working days before margin is held"), null=True)
    fee_from = models.PositiveSmallIntegerField(_("late fee from day"), null=True)
    fee_per_mille = FigureField(_("late fee (‰ a day)"), null=True)
    higher_fee_from = models.PositiveSmallIntegerField(_("higher fee from day"), null=True)
    higher_fee_per_mille = FigureField(_("higher fee (‰ a day)"), null=True)
    never_after = models.PositiveSmallIntegerField(_("counts as never given after day"), null=True)
    penalty_percent = FigureField(_("penalty (%)"), null=True)

    class Meta:
        verbose_name = _("invoice terms")
        verbose_name_plural = _("invoice terms")

    def __str__(self) -> str:
        return f"{self.product} · {self.get_kind_display()} · {self.effective_from}"

    def added_to(self, book: Rulebook) -> Rulebook:
        """Whatever the rulebook says stands."""
        own = rules.invoice_rule(book, self.kind)
        rule = own or self._own_rule()
        if self.fee_from and not rule.late:
            rule = rule.model_copy(update={"late": self._late(rule.given_to)})
        return rules.with_rule(book, rule)

    def _own_rule(self) -> InvoiceRule:
        margin = {"minimum_percent": self.margin_percent, "days": self.margin_days, "readings": ("R1", "R15")}
        return InvoiceRule.model_validate(
            {
                "occasion": str(self.kind),
                "given_to": str(self.given_to),
                "period": {"kind": "working_days", "days": self.working_days},
                "margin": margin | {"kind": "working_days_after"} if self.margin_percent else None,
                "readings": ("R1",),
            }
        )

    def _late(self, given_to: str) -> LateInvoice:
        steps = [(self.fee_from, self.fee_per_mille), (self.higher_fee_from, self.higher_fee_per_mille)]
        starts = [(first, rate) for first, rate in steps if first]
        ends = [*(first - 1 for first, _rate in starts[1:]), self.never_after]
        return LateInvoice.model_validate(
            {
                "bands": [
                    {"from_days": first, "to_days": last, "per_mille": rate}
                    for (first, rate), last in zip(starts, ends, strict=True)
                ],
                "penalty": "percent" if self.penalty_percent else "vat",
                "penalty_percent": self.penalty_percent,
                "paid_to": "buyer" if given_to == self.GivenTo.BUYER else "unstated",
                "readings": ("R14", "R15"),
            }
        )

    @classmethod
    def in_force(cls, product: str, kind: str, day: date) -> "InvoiceTerms | None":
        return cls.known().filter(product=product, kind=kind, effective_from__lte=day).last()
