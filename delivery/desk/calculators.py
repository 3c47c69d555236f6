"""The calculators, with this installation's calendar and rate notices."""

from delivery.desk.rates import Rates
from exchange.calendar.current import calendar
from rulebook.calc import calculate
from rulebook.calc.calculator import Answer, answer
from rulebook.calc.inputs import parse
from rulebook.calc.margin import MarginInputs
from rulebook.calc.position_limit import PositionLimitInputs
from rulebook.calc.price_band import PriceBandInputs
from rulebook.contracts import Contract
from toolkit import clock


def calculate_here(name: str, data: object) -> Answer:
    """An `override` among the inputs wins over any notice."""
    by_rulebook = calculate(name, data, calendar())
    noticed = _BY_NOTICE.get(name)
    if noticed is None or (isinstance(data, dict) and data.get("override") is not None):
        return by_rulebook
    return by_rulebook | noticed(data)


def _margin(data: object) -> Answer:
    inputs = parse(MarginInputs, data)
    return answer(rate=Rates(inputs.on).margin(Contract.parse(inputs.contract)))


def _limit(data: object) -> Answer:
    inputs = parse(PositionLimitInputs, data)
    lots = Rates(inputs.on).limit(Contract.parse(inputs.contract), inputs.holder, inputs.open_interest)
    return answer(lots=lots, unconfirmed=lots.unconfirmed)


def _band(data: object) -> Answer:
    inputs = parse(PriceBandInputs, data)
    contract = Contract.parse(inputs.contract) if inputs.contract else None
    product = contract.product if contract else str(inputs.product).upper()
    band = Rates(inputs.on or clock.today()).band(product, str(contract or ""), inputs.settlement)
    return answer(lower=band.lower, upper=band.upper, rate=band.rate.normalize())


_BY_NOTICE = {"margin": _margin, "position-limit": _limit, "price-band": _band}
