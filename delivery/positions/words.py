"""How position lists write a holder, a side and a purpose."""

from delivery.positions.models import Purpose
from rulebook.text import Phrase
from toolkit.files import TEXT, BadCell, Carry, Column, shown, vocabulary
from toolkit.files.vocabulary import named

MAX_LOTS = 100_000_000
LONG, SHORT = "long", "short"
ARBITRAGE = "arbitrage"

HOLDER_COLUMN = Column(
    "participant",
    named(
        ("客户编码", "客户号", "客户代码", "交易编码", "参与者代码", "参与者", "持仓人", "客户"),
        ("participant code", "holder", "client code", "client", "account"),
        vocabulary.PARTICIPANT_CODE,
        vocabulary.HOLDER,
        ("party", "客户名称", "参与者名称"),
    ),
    TEXT,
    required=True,
    carry=Carry.ALWAYS,
    identifies=True,
)
SIDE_COLUMN = Column("side", ("买卖", "买卖方向", "买/卖", "持仓方向", "方向", "多空", "direction"), TEXT)
PURPOSE_COLUMN = Column(
    "purpose",
    (
        "投保",
        "投保标志",
        "投机套保",
        "投/保",
        "持仓类型",
        "持仓属性",
        "用途",
        "hedge flag",
        "hedge",
        "kind",
        "type",
    ),
    TEXT,
)

_SIDES = {
    **dict.fromkeys(("long", "buy", "b", "买", "买入", "买方", "多", "多头"), LONG),
    **dict.fromkeys(("short", "sell", "卖", "卖出", "卖方", "空", "空头", "s"), SHORT),
}
PURPOSES = {
    **dict.fromkeys(
        ("", "general", "speculation", "speculative", "spec", "一般", "一般持仓", "投机", "投"),
        Purpose.GENERAL.value,
    ),
    **dict.fromkeys(("hedge", "hedging", "套保", "保值", "套期保值", "保"), Purpose.HEDGE.value),
    **dict.fromkeys(("arbitrage", "套利"), ARBITRAGE),
}


def side_of(written: str | None) -> str:
    if side := _SIDES.get(_folded(written)):
        return side
    raise BadCell(Phrase("The side is “%(text)s”. Write long (买) or short (卖).", text=shown(written or "")))


def purpose_of(written: str | None) -> str:
    """General, hedge or arbitrage. A blank is general."""
    if purpose := PURPOSES.get(_folded(written)):
        return purpose
    raise BadCell(
        Phrase(
            "The purpose is “%(text)s”. Write general (一般), hedge (套保) or arbitrage (套利).",
            text=shown(written),
        )
    )


def lots_of(lots: int | None) -> int:
    if not 0 <= (lots or 0) <= MAX_LOTS:
        raise BadCell(
            Phrase("Lots must be from 0 to %(limit)s, not %(lots)s.", limit=f"{MAX_LOTS:,}", lots=lots)
        )
    return lots or 0


def _folded(written: str | None) -> str:
    return "".join((written or "").split()).lower()
