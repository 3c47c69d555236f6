"""The product that a file means by a code, a name or a usual trade name. No Django."""

import re
from functools import cache, lru_cache

from rulebook.catalog import product_codes, versions
from toolkit.files.cells import PADDING, folded

# A name under several products tells them from the rest, but not from each other.
_TRADE_NAMES = {
    "AD": "铝合金, 铝合金锭, 铸造铝合金锭, 铸铝, aluminium alloy, aluminum alloy, cast aluminum alloy",
    "AG": "银, 银锭, 白银锭, 沪银, silver ingot",
    "AL": "铝锭, 电解铝, 原铝, 重熔用铝锭, 沪铝, aluminum, aluminium ingot, aluminum ingot",
    "AO": "氧化铝粉, 冶金级氧化铝, alumina, aluminium oxide, aluminum oxide",
    "AU": "金, 金锭, 黄金锭, 金条, 沪金, gold ingot, gold bar",
    "BR": "合成橡胶, 合成胶, 顺丁橡胶, 顺丁胶, 丁二烯胶, 橡胶, synthetic rubber, rubber",
    "BU": "沥青, 道路沥青, 道路石油沥青, 重交沥青, bitumen, asphalt",
    "CU": "电解铜, 阴极铜, 电铜, 精炼铜, A级铜, 沪铜, copper cathode, cathode copper",
    "FU": "燃油, 船用燃料油, 高硫燃料油, 高硫燃油",
    "HC": "热卷, 热轧卷, 热轧板卷, 热轧钢卷, 热轧, 卷板, 钢卷, 钢材, hot rolled coil, hrc, steel",
    "NI": "电解镍, 电积镍, 镍板, 精炼镍, 沪镍, nickel cathode",
    "OP": "双胶纸, 胶版纸, 胶印纸, offset paper",
    "PB": "铅锭, 电解铅, 精铅, 沪铅, lead ingot",
    "RB": "螺纹, 热轧带肋钢筋, 带肋钢筋, 钢筋, 钢材, rebar, steel rebar, steel",
    "RU": "天胶, 天然胶, 全乳胶, 烟片胶, 沪胶, 橡胶, rubber",
    "SN": "锡锭, 精锡, 沪锡, tin ingot",
    "SP": "纸浆, 针叶浆, 针叶木浆, 漂白针叶浆, 漂白硫酸盐针叶木浆, 木浆, pulp, wood pulp, softwood pulp",
    "SS": "不锈钢卷, 不锈钢卷板, 冷轧不锈钢, 不锈钢冷轧卷, 卷板, 钢卷, 钢材, stainless, steel",
    "WR": "高线, 盘条, 高速线材, 热轧光圆钢筋, 钢筋, 钢材, steel wire rod, steel",
    "ZN": "锌锭, 电解锌, 精锌, 沪锌, zinc ingot",
}
_IGNORED = re.compile(rf"[\s_/()\[\]【】{PADDING}-]")


def product_named(text: str) -> str | None:
    """The code of the one product that fits. None if several do, or none."""
    fitting = products_named(text)
    return fitting[0] if len(fitting) == 1 else None


@lru_cache(maxsize=1024)
def products_named(text: str) -> tuple[str, ...]:
    """The codes of all that fit, for a message that names the candidates."""
    return _products_by_name().get(_plain(text), ())


def _plain(text: str) -> str:
    return _IGNORED.sub("", folded(text))


@cache
def _products_by_name() -> dict[str, tuple[str, ...]]:
    found: dict[str, dict[str, None]] = {}
    for code in product_codes():
        names = [name for book in versions(code) for name in (book.name_zh, book.name)]
        for name in (*names, *_TRADE_NAMES.get(code, "").split(",")):
            for written in (code, name, code + name, name + code):
                found.setdefault(_plain(written), {})[code] = None
    return {name: tuple(sorted(codes)) for name, codes in found.items() if name}
