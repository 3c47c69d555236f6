"""The margin, band and limits in force on a day: the rulebook's, with the exchange's notices."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from delivery.desk.models import RateNotice
from exchange.calendar.current import calendar
from rulebook import risk
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working

W = TypeVar("W", bound=Working[Any])
Kind = RateNotice.Kind
LIMIT_KINDS = {"client": Kind.CLIENT_LIMIT, "member": Kind.MEMBER_LIMIT, "broker": Kind.BROKER_LIMIT}


class Rates:
    """Costs one query, however many contracts it is asked about."""

    def __init__(self, day: date) -> None:
        self.day = day
        notices = RateNotice.known().filter(effective_from__lte=day).exclude(effective_through__lt=day)
        self._latest = {(notice.kind, notice.contract or notice.product): notice for notice in notices}

    def margin(self, contract: Contract) -> Working[Decimal]:
        notice = self.highest(Kind.MARGIN, contract.product, contract.code)
        book = rulebook_for(contract.product, self.day)
        rate = risk.margin_rate(book, calendar(), contract, self.day, notice.fraction if notice else None)
        return _citing(rate, notice)

    def band(self, product: str, contract: str, settlement: Decimal) -> risk.PriceBand:
        notice = self.highest(Kind.BAND, product, contract)
        band = risk.price_band(
            rulebook_for(product, self.day), settlement, notice.fraction if notice else None
        )
        return replace(band, lower=_citing(band.lower, notice), upper=_citing(band.upper, notice))

    def band_rate(self, contract: Contract) -> Decimal:
        notice = self.highest(Kind.BAND, contract.product, contract.code)
        usual = rulebook_for(contract.product, self.day).risk.price_band
        return notice.fraction if notice else usual.percent / 100

    def limit(self, contract: Contract, holder: str, open_interest: int | None) -> risk.Limit:
        """A contract's notice replaces the limit. A product's spans all stages, so only caps it."""
        book = rulebook_for(contract.product, self.day)

        def under(notice: RateNotice | None) -> risk.Limit:
            lots = int(notice.figure) if notice else None
            found = risk.position_limit(book, calendar(), contract, self.day, holder, open_interest, lots)
            return _citing(found, notice)

        limit = under(self._latest.get((LIMIT_KINDS[holder], contract.code)))
        cap = self._latest.get((LIMIT_KINDS[holder], contract.product))
        return under(cap) if cap and (limit.value is None or cap.figure < limit.value) else limit

    def known_limit(self, contract: Contract, holder: str, open_interest: int | None) -> risk.Limit | None:
        """None where it depends on an open interest that has not been imported."""
        try:
            return self.limit(contract, holder, open_interest)
        except Refusal as refusal:
            if refusal.problems[0].field == "open_interest":
                return None
            raise

    def highest(self, kind: str, product: str, contract: str) -> RateNotice | None:
        """The higher of the product's latest notice and the contract's."""
        notices = [notice for key in (product, contract) if (notice := self._latest.get((kind, key)))]
        return max(notices, key=lambda notice: notice.figure, default=None)


def _citing(working: W, notice: RateNotice | None) -> W:
    if notice is None:
        return working
    return replace(working, inputs=(*working.inputs, (Phrase("Notice"), notice.reference)))
