"""How a delivery or an EFP is paid for and invoiced, and what a default costs."""

from typing import Literal, get_args

from pydantic import Field, model_validator

from rulebook.schema.base import Count, Data, Figure, Rule
from rulebook.schema.periods import Deadline

Occasion = Literal["delivery", "efp"]
OCCASIONS: tuple[Occasion, ...] = get_args(Occasion)


class Bonded(Rule):
    """The tax-paid price and premium with their taxes taken out, or the price as it is and no premium."""

    kind: Literal["net_of_taxes", "price_as_it_is"]


class Default(Rule):
    penalty_percent: Figure
    mutual_fine_percent: Figure


class EfpClose(Rule):
    trading_days_before_last: Count


class EfpExchange(Deadline):
    """Money and warrants change hands by this hour, on the last day of a period from the application."""

    hour: Count


class InvoiceMargin(Rule):
    """Held if no invoice is in by `hour` of the day, or by its close."""

    minimum_percent: Figure
    kind: Literal["working_days_after", "delivery_day"]
    days: Count | None = None  # the next one, unless given
    hour: Count | None = None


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
    late: LateInvoice | None = None


class SettlementRules(Data):
    default: Default
    efp_close: EfpClose
    efp_exchange: EfpExchange | None = None
    efp_bonded_price: Rule | None = None
    bonded: Bonded | None = None
    invoices: tuple[InvoiceRule, ...] = ()

    @model_validator(mode="after")
    def _has_one_invoice_rule_an_occasion(self) -> "SettlementRules":
        if len({rule.occasion for rule in self.invoices}) != len(self.invoices):
            raise ValueError("an invoice occasion appears twice")
        return self
