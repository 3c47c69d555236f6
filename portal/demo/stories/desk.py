"""Rate notices, positions with something to find, and a forced reduction. Every figure is made up."""

from decimal import Decimal

from django.core.files.base import ContentFile

from delivery.desk.listing import trading_months
from delivery.desk.notices import set_rate
from delivery.desk.overview import price_days
from delivery.positions.imports import import_positions
from delivery.reductions.services import compute_reduction
from exchange.market.prices import import_prices
from portal.demo.cast import Cast
from portal.demo.market import made_up_price
from portal.demo.stories.script import Script
from portal.demo.stories.tariffs import MADE_UP


def _table(name: str, *lines: str) -> ContentFile[bytes]:
    return ContentFile("\n".join(lines).encode(), name)


def a_day_at_the_desk(cast: Cast) -> Script:
    yield 0
    staff = cast.exchange
    _session, day = price_days(staff.day)
    for kind, figure in (("margin", 12), ("band", 10)):
        set_rate(
            staff, product="NI", kind=kind, figure=Decimal(figure), effective_from=day, reference=MADE_UP
        )
    near, later = trading_months("NI", staff.day)[0], trading_months("NI", staff.day)[3]
    price = made_up_price("NI", day)
    prices = _table("made-up.csv", "date,contract,settlement,open interest", f"{day},{later},{price},65000")
    import_prices(staff, files=[prices])
    positions = _table(
        "made-up-positions.csv",
        "date,contract,participant,purpose,long,short",
        f"{day},{near},C001,general,0,20",
        f"{day},{near},C002,general,20,0",
        f"{day},{later},C001,general,7000,0",
        f"{day},{later},C002,hedge,0,7000",
    )
    import_positions(staff, files=[positions])
    entries = _table(
        "made-up-reduction.csv",
        "trader,lots,loss,gain,purpose",
        "示例-01,70,9000,,general",
        "示例-02,30,12000,,general",
        "示例-03,50,2000,,general",
        "示例-04,40,,9500,general",
        "示例-05,80,,4000,general",
        "示例-06,40,,5000,general",
        "示例-07,90,,11000,hedge",
    )
    compute_reduction(staff, contract=later.code, day=day, file=entries)


STORIES = (a_day_at_the_desk,)
