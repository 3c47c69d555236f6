"""How much a warrant holds, how it is weighed, and how far it may be off."""

from decimal import Decimal
from typing import Literal

from pydantic import Field, model_validator

from rulebook.numbers import convert, percent_of
from rulebook.schema.base import Count, Data, Figure, Flag, OriginRule, Rule, Unit
from rulebook.schema.periods import Period


class Warrant(Rule):
    quantity: Figure
    measure: Literal["weight", "net", "fine", "air_dry"] = "weight"


class OverShort(Rule):
    """How far the goods may differ from the standard quantity, in percent or in units a warrant."""

    kind: Literal["percent", "per_warrant"]
    domestic: Figure | None = None
    imported: Figure | None = None
    non_standard_pieces_only: Flag = False


class OverShortSettlement(Rule):
    """Paid at the nearest month's settlement price on the trading day before `priced_before`."""

    settled_with: Literal["facility", "exchange"]
    priced_before: Literal["end_of_movement", "warrant_effective_or_shipping_notice"]
    adds_premium: Flag = False
    period: Period | None = None
    runs_from: Literal["report", "end_of_movement"] | None = None


class ScaleDifference(Data):
    """How far the scale may differ from the label: in percent of a warrant, or in grams a piece."""

    percent: Figure | None = None
    grams_per_piece: Figure | None = None

    @model_validator(mode="after")
    def _has_one_limit(self) -> "ScaleDifference":
        if (self.percent is None) == (self.grams_per_piece is None):
            raise ValueError("give either percent or grams_per_piece")
        return self

    @property
    def judged_per(self) -> Literal["warrant", "piece"]:
        return "piece" if self.percent is None else "warrant"

    def limit(self, labelled: Decimal, unit: Unit) -> Decimal:
        """The largest lawful difference for one warrant or piece, as `judged_per` says."""
        if self.percent is not None:
            return percent_of(labelled, self.percent)
        return convert(self.grams_per_piece or Decimal(0), "g", unit)


class StandardPiece(Data):
    """Pieces of this weight go by count, even where the count does not weigh exactly a tonne."""

    kilograms: Figure
    per_tonne: Count


class Weighing(OriginRule):
    """Which weight counts at a warehouse. Standard pieces, where there are any, go by count instead."""

    counts: Literal["label", "measured", "theoretical", "shore_tank", "inspector", "count"]
    scale_difference: ScaleDifference | None = None
    standard_piece: StandardPiece | None = None
    every_piece_reweighed: Flag = False


class Band(Data):
    """A nominal figure with its tolerance, or a minimum, a maximum or both."""

    nominal: Figure | None = None
    tolerance: Figure | None = None
    minimum: Figure | None = None
    maximum: Figure | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> "Band":
        bounded = self.minimum is not None or self.maximum is not None
        if bounded == (self.nominal is not None) or (bounded and self.tolerance is not None):
            raise ValueError("give either nominal and tolerance, or minimum and maximum")
        if self.highest is not None and self.lowest > self.highest:
            raise ValueError("the minimum is above the maximum")
        return self

    @property
    def lowest(self) -> Decimal:
        if self.nominal is None:
            return self.minimum or Decimal(0)
        return self.nominal - (self.tolerance or 0)

    @property
    def highest(self) -> Decimal | None:
        return self.maximum if self.nominal is None else self.nominal + (self.tolerance or 0)

    def holds(self, value: Decimal) -> bool:
        return self.lowest <= value and (self.highest is None or value <= self.highest)


class PieceWeight(OriginRule):
    piece: Literal["bundle", "ingot", "bag", "bar", "bale"]
    unit: Unit
    allowed: tuple[Band, ...] = Field(min_length=1)
    others_by_approval: Flag = False

    def allows(self, weight: Decimal, unit: Unit) -> bool:
        return any(band.holds(convert(weight, unit, self.unit)) for band in self.allowed)
