"""The file of existing warrants: a row for each warrant or, to bring its pieces, for each piece."""

from functools import partial

from exchange.import_rows import spellings
from toolkit.files import BOOLEAN, DATE, INTEGER, NUMBER, TEXT, Carry, Column, Weight, vocabulary
from toolkit.files.vocabulary import named

_needed = partial(Column, required=True, carry=Carry.ALWAYS)
_of_the_goods = partial(Column, carry=Carry.WITH_OTHERS)
# "Produced on" is the piece's own date.
_PRODUCED_ON = tuple(word for word in vocabulary.PRODUCED_ON if word != "produced on")

_OF_A_WARRANT = (
    _needed(
        "number", named("仓单号", vocabulary.WARRANT, "编号"), TEXT, identifies=True, counts=("张", "份")
    ),
    _needed("product", named("品种", vocabulary.PRODUCT), TEXT),
    _needed("facility", named("交割库", vocabulary.FACILITY), TEXT),
    _needed(
        "holder",
        named("持有人", vocabulary.HOLDER, vocabulary.PARTICIPANT_CODE, "持有人名称", "货主名称", "客户名称"),
        TEXT,
    ),
    _needed("issued_on", named("签发日期", vocabulary.ISSUED_ON), DATE),
    Column("quantity", named("数量", vocabulary.STANDARD_QUANTITY, vocabulary.QUANTITY), Weight("t")),
    Column(
        "weight",
        named(
            ("实际重量", "重量", "净重", "actual weight"),
            vocabulary.MEASURED_WEIGHT,
            vocabulary.NET_WEIGHT,
            vocabulary.ANY_WEIGHT,
            vocabulary.WARRANT_WEIGHT,
        ),
        Weight("t"),
    ),
    _of_the_goods("origin", named("来源", vocabulary.ORIGIN), TEXT),
    Column("bonded", named("保税", vocabulary.BONDED), BOOLEAN),
    _of_the_goods("producer", named("生产企业", vocabulary.PRODUCER), TEXT),
    _of_the_goods("brand", named("品牌", vocabulary.BRAND), TEXT),
    _of_the_goods("grade", named("牌号", vocabulary.GRADE, vocabulary.QUALITY_CLASS), TEXT),
    _of_the_goods("size", named("规格", vocabulary.SIZE), TEXT),
    _of_the_goods("goods_date", named("货物日期", vocabulary.GOODS_DATE, _PRODUCED_ON), DATE),
    _of_the_goods("certified_on", ("质检日期", "证书日期", "certificate dated"), DATE),
    Column("valid_through", ("有效期至", "有效期", "到期日", "expiry date"), DATE),
    _of_the_goods("slot", named("货位", "垛位", "罐号", vocabulary.SLOT), TEXT),
    Column("state", named("状态", "仓单状态", vocabulary.STATE), TEXT),
    Column("pledged_to", named("质权人", vocabulary.PLEDGED_TO), TEXT),
    Column(
        "margin",
        ("作为保证金", "充抵保证金", "lodged as margin", "是否作为保证金", "是否充抵保证金"),
        BOOLEAN,
    ),
    Column("frozen_by", named("冻结机关", vocabulary.FROZEN_BY), TEXT),
    Column("frozen_through", ("冻结至", "冻结到期日"), DATE),
    Column("reference", ("文号", "质押合同号", "claim reference"), TEXT),
    Column("freeze_reference", ("冻结文号",), TEXT),
    Column("queued_freezes", ("轮候冻结",), TEXT),
    Column("open_case", ("未结业务", "货损锁定依据", "held for damage or loss under"), TEXT),
)
# Other ways to state a claim, the last three as the portal's own list does. They are never written.
_OTHER_WORDINGS = (
    Column("pledged", vocabulary.PLEDGED, TEXT),
    Column("frozen", vocabulary.FROZEN, TEXT),
    Column("claim", vocabulary.CLAIM, TEXT),
    Column("claimed_for", ("占用权利人",), TEXT),
    Column("claimed_under", ("占用业务",), TEXT),
)
_ACCEPTED_ON = Column("accepted_on", named("货主确认日期", vocabulary.ACCEPTED_ON), DATE)
WARRANT_COLUMNS = (*_OF_A_WARRANT, _ACCEPTED_ON, *_OTHER_WORDINGS)
PARTICULARS_COLUMNS = (
    Column("keeper", vocabulary.KEEPER, TEXT),
    Column("depositor", vocabulary.DEPOSITOR, TEXT),
    Column("depositor_address", vocabulary.DEPOSITOR_ADDRESS, TEXT),
    Column("packaging", named("包装", vocabulary.PACKAGING), TEXT),
    Column("piece_count", vocabulary.PIECE_COUNT, INTEGER, adds_up=False),
    Column("marks", vocabulary.MARKS, TEXT),
    Column("storage_rate", vocabulary.STORAGE_RATE, NUMBER, adds_up=False),
    Column("issued_by", vocabulary.ISSUED_BY, TEXT),
    Column("place_of_issue", vocabulary.ISSUED_AT, TEXT),
)
PIECE_COLUMNS = (
    Column(
        "piece",
        named("件号", "捆号", "卷号", "块号", vocabulary.PIECE),
        TEXT,
        identifies=True,
        counts=("件", "捆", "卷", "块", "锭"),
    ),
    Column("piece_weight", named("件重", vocabulary.PIECE_WEIGHT), Weight("t")),
    _of_the_goods("batch", named("批号", "炉号", vocabulary.BATCH), TEXT),
    _of_the_goods("produced_on", ("件生产日期", "piece date"), DATE),
    Column("gross", named("毛重", vocabulary.GROSS_WEIGHT), Weight("t")),
    Column("purity", named("成色", vocabulary.PURITY), NUMBER, adds_up=False),
    Column("packages", vocabulary.PACKAGES_IN_A_PIECE, INTEGER, adds_up=False),
)
COLUMNS = (*_OF_A_WARRANT, *PIECE_COLUMNS, *PARTICULARS_COLUMNS, _ACCEPTED_ON)
READ_COLUMNS = (*COLUMNS, *_OTHER_WORDINGS)

ORIGINS = spellings({"domestic": ("国产", "国内"), "imported": ("进口",)})
STATES = spellings(
    {
        "live": ("有效", "正常", "在库", "已注册"),
        "spot": ("转作现货", "已转作现货", "现货", "过期", "已过期", "turned to spot", "expired"),
        "cancelled": ("注销", "已注销", "canceled"),
    }
)
