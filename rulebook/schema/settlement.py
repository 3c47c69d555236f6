"""How a delivery or an EFP is paid for and invoiced, and what a default costs."""

from typing import Annotated, Literal, get_args

from pydantic import Field, model_validator

from rulebook.schema.base import Count, Data, Figure, Flag, Rule
from rulebook.schema.periods import Deadline

Occasion = Literal["delivery", "efp"]
OCCASIONS: tuple[Occasion, ...] = get_args(Occasion)
Hour = Annotated[int, Field(strict=True, ge=1, le=23)]


class Bonded(Rule):
    """The tax-paid price and premium with their taxes taken out, or the price as it is and no premium."""

    kind: Literal["net_of_taxes", "price_as_it_is"]


class Default(Rule):
    penalty_percent: Figure
    mutual_fine_percent: Figure


class EfpClose(Rule):
    trading_days_before_last: Count


class NaturalPersonsOut(Rule):
    """A natural person holds no lots after the close of this day."""

    trading_days_before_last: Count


class TenderBy(Rule):
    """Sellers hand in their warrants by this hour of the last delivery day."""

    hour: Hour


class EfpExchange(Deadline):
    """Money and warrants change hands by this hour, on the last day of a period from the application."""

    hour: Hour


class InvoiceMargin(Rule):
    """Held if no invoice is in by `hour` of the day, or by its close."""

    minimum_percent: Figure
    kind: Literal["working_days_after", "delivery_day"]
    days: Count | None = None  # the next one, unless given
    hour: Hour | None = None


class TradingMargin(Rule):
    """The seller's trading margin stays held from the sale until the invoice is in."""

    kind: Literal["on_the_price", "on_previous_settlement"]


class MarginRelease(Deadline):
    """An invoice in by `hour` frees the margin that day, at once or at its settlement.

    A later one frees it at the settlement of the period's last day.
    """

    hour: Hour
    at_once: Flag


class LateBand(Data):
    from_days: Count
    to_days: Count
    per_mille: Figure


class LateInvoice(Rule):
    """Past the last band the invoice counts as never given, and the penalty replaces the fee."""

    bands: tuple[LateBand, ...] = Field(min_length=1)
    penalty: Literal["percent", "vat"]
    penalty_percent: Figure | None = None
    paid_to: Literal["buyer", "unstated"]

    @model_validator(mode="after")
    def _is_complete(self) -> "LateInvoice":
        if (self.penalty == "percent") != (self.penalty_percent is not None):
            raise ValueError("a percent penalty, and no other, has penalty_percent")
        if any(a.to_days + 1 != b.from_days for a, b in zip(self.bands, self.bands[1:], strict=False)):
            raise ValueError("each band starts the day after the one before it ends")
        return self


class InvoiceRule(Deadline):
    """Runs from the last trading day, or from the day an EFP's money and warrants changed hands."""

    occasion: Occasion
    given_to: Literal["exchange", "buyer"]
    margin: InvoiceMargin | None = None
    trading_margin: TradingMargin | None = None
    release: MarginRelease | None = None
    late: LateInvoice | None = None
    buyers_details: Deadline | None = None
    """For the buyer to say what the invoice is to be made out to. It runs from the same day."""
    confirmation: Deadline | None = None
    """For the receiver, from the day the invoice was given."""
    onward: Deadline | None = None
    """For the exchange's own invoice to the buyer, from the day it received the seller's."""
    agreed_charges: Rule | None = None
    """Late charges are collected once both sides confirm them, and give way to what the two agree.

    A member that pays them can recover them from its client.
    """

    @model_validator(mode="after")
    def _holds_one_margin(self) -> "InvoiceRule":
        if self.margin and self.trading_margin:
            raise ValueError("an invoice has a margin or a trading margin, not both")
        return self


class SettlementRules(Data):
    default: Default
    efp_close: EfpClose
    natural_persons_out: NaturalPersonsOut
    tender_by: TenderBy | None = None
    payment_without_premium: Rule | None = None
    ordinary_invoices: Rule | None = None
    """Delivery takes no VAT invoice, so nobody is barred for want of one."""
    efp_exchange: EfpExchange | None = None
    efp_bonded_price: Rule | None = None
    efp_of_documents: Rule | None = None
    """An EFP may be of like goods, against delivery documents that are not warrants."""
    bonded: Bonded | None = None
    invoices: tuple[InvoiceRule, ...] = ()

    @model_validator(mode="after")
    def _has_one_invoice_rule_an_occasion(self) -> "SettlementRules":
        if len({rule.occasion for rule in self.invoices}) != len(self.invoices):
            raise ValueError("an invoice occasion appears twice")
        return self
