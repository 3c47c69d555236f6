"""One dated version of one product's rules."""

from datetime import date
from decimal import ROUND_DOWN, Decimal

from pydantic import Field, model_validator

from rulebook.errors import Refusal
from rulebook.numbers import percent_of
from rulebook.schema.base import ORIGINS, Count, Data, Label, Rule, Unit, for_origin, require_origin
from rulebook.schema.bullion import BullionRules
from rulebook.schema.contract import ContractRules
from rulebook.schema.factory import FactoryRules
from rulebook.schema.goods import GoodsRules
from rulebook.schema.liquid import LiquidRules
from rulebook.schema.objections import Complaint, ObjectionRule
from rulebook.schema.risk import RiskRules
from rulebook.schema.settlement import SettlementRules
from rulebook.schema.warehouse import Declaration, WarehouseRules
from rulebook.schema.weights import OverShort, OverShortSettlement, Warrant
from rulebook.text import Phrase
from rulebook.working import Citation

FINEST_WEIGHT = Decimal("0.000001")


class Rulebook(Data):
    code: str = Field(pattern=r"^[A-Z]{1,3}$")
    version: date = Field(strict=True)
    order: Count
    label: Label
    name_zh: str
    unit: Unit
    contract: ContractRules
    warrant: Warrant
    over_short: OverShort
    over_short_settlement: OverShortSettlement
    goods: GoodsRules
    declaration: Declaration
    risk: RiskRules
    settlement: SettlementRules
    warehouse: WarehouseRules = WarehouseRules()
    bullion: BullionRules | None = None
    liquid: LiquidRules | None = None
    factory: FactoryRules | None = None
    objections: tuple[ObjectionRule, ...] = ()
    complaint: Complaint | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> "Rulebook":
        if ("factory" in self.contract.delivery.methods) != (self.factory is not None):
            raise ValueError("factory rules and the factory delivery method go together")
        if ("bonded" in self.contract.delivery.tax_statuses) != (self.settlement.bonded is not None):
            raise ValueError("settlement.bonded and the bonded tax status go together")
        if len({rule.kind for rule in self.objections}) != len(self.objections):
            raise ValueError("an objection kind appears twice")
        if any(for_origin(self.goods.weighing, origin) is None for origin in ORIGINS):
            raise ValueError("goods.weighing must cover both origins")
        if len({check.key for check in self.goods.checklist}) != len(self.goods.checklist):
            raise ValueError("a checklist key appears twice")
        forms = {None, *(form.key for form in self.goods.forms)}
        if any(check.form not in forms for check in self.goods.checklist):
            raise ValueError("a checklist item names an unknown form")
        return self

    @property
    def name(self) -> str:
        return self.label

    @property
    def phrase(self) -> Phrase:
        """The name, in the reader's language."""
        return Phrase(self.label)

    def cite(self, *rules: Rule | None, readings: tuple[str, ...] = ()) -> Citation:
        cited = [rule for rule in rules if rule is not None]
        articles = {article for rule in cited for article in rule.articles}
        names = {*readings, *(name for rule in cited for name in rule.readings)}
        in_order = sorted(names, key=lambda name: int(name.removeprefix("R")))
        return Citation(self.code, self.version, tuple(sorted(articles)), tuple(in_order))

    def lightest_warrant(self, origin: str = "domestic") -> Decimal:
        return self.warrant.quantity - self.over_short_limit(self.warrant.quantity, origin)

    def over_short_limit(
        self, quantity: Decimal, origin: str = "domestic", *, standard_pieces: bool = False
    ) -> Decimal:
        """The largest lawful difference, either way, from this much standard quantity."""
        require_origin(origin)
        rule = self.over_short
        allowance = rule.domestic if origin == "domestic" else rule.imported
        if allowance is None or (standard_pieces and rule.non_standard_pieces_only):
            return Decimal(0)
        if rule.kind == "percent":
            limit = percent_of(quantity, allowance)
        else:
            limit = quantity * allowance / self.warrant.quantity
        # A share of a warrant can give more places than any weight has.
        return limit.quantize(FINEST_WEIGHT, ROUND_DOWN) if limit % FINEST_WEIGHT else limit

    def require_factory(self) -> FactoryRules:
        if self.factory is None:
            raise Refusal(
                Phrase("%(product)s has no factory delivery.", product=self.code),
                field="product",
                citation=self.cite(self.contract.delivery),
            )
        return self.factory

    def objection_rule(self, kind: str) -> ObjectionRule:
        for rule in self.objections:
            if rule.kind == kind:
                return rule
        raise Refusal(
            Phrase(
                "%(product)s has no objection of this kind. Its kinds are: %(kinds)s.",
                product=self.code,
                kinds=", ".join(rule.kind for rule in self.objections),
            ),
            field="kind",
            citation=self.cite(*self.objections),
        )
