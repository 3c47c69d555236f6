"""The file of existing warrants: a row for each warrant or, to bring its pieces, for each piece."""

from exchange.import_rows import spellings
from toolkit.files import BOOLEAN, DATE, NUMBER, TEXT, Column, Weight

WARRANT_COLUMNS = (
    Column("number", ("仓单号", "仓单编号", "warrant number", "warrant no", "warrant"), TEXT, required=True),
    Column("product", ("品种", "品种代码"), TEXT, required=True),
    Column(
        "facility",
        ("交割库", "交割库代码", "仓库代码", "仓库", "facility code", "warehouse"),
        TEXT,
        required=True,
    ),
    Column(
        "holder",
        ("持有人", "持有人代码", "货主代码", "货主", "客户编码", "holder code", "owner"),
        TEXT,
        required=True,
    ),
    Column("issued_on", ("签发日期", "生效日期", "注册日期", "issue date", "issued"), DATE, required=True),
    Column("quantity", ("数量", "标准数量", "标准重量"), Weight("t")),
    Column("weight", ("实际重量", "重量", "净重", "actual weight"), Weight("t")),
    Column("origin", ("来源", "国产/进口"), TEXT),
    Column("bonded", ("保税", "是否保税"), BOOLEAN),
    Column("producer", ("生产企业", "生产厂家", "生产商", "manufacturer"), TEXT),
    Column("brand", ("品牌", "商标"), TEXT),
    Column("grade", ("牌号", "品级", "等级"), TEXT),
    Column("size", ("规格",), TEXT),
    Column("goods_date", ("货物日期", "生产日期", "production date"), DATE),
    Column("certified_on", ("质检日期", "证书日期", "certificate dated"), DATE),
    Column("valid_through", ("有效期至", "有效期", "到期日", "expiry date"), DATE),
    Column("slot", ("货位", "垛位", "罐号", "库位", "slot or tank"), TEXT),
    Column("state", ("状态", "仓单状态", "status"), TEXT),
    Column("pledged_to", ("质权人", "质押银行", "bank"), TEXT),
    Column("margin", ("作为保证金", "充抵保证金", "lodged as margin"), BOOLEAN),
    Column("frozen_by", ("冻结机关", "authority"), TEXT),
    Column("frozen_through", ("冻结至", "冻结到期日"), DATE),
    Column("reference", ("文号", "质押合同号", "冻结文号", "claim reference"), TEXT),
    Column("open_case", ("未结业务",), TEXT),
)
PIECE_COLUMNS = (
    Column("piece", ("件号", "捆号", "卷号", "块号", "锭号", "piece number"), TEXT),
    Column("piece_weight", ("件重", "捆重", "卷重", "块重"), Weight("t")),
    Column("batch", ("批号", "炉号", "批次"), TEXT),
    Column("produced_on", ("件生产日期", "piece date"), DATE),
    Column("gross", ("毛重", "gross weight"), Weight("t")),
    Column("purity", ("成色", "含量"), NUMBER, adds_up=False),
)
COLUMNS = (*WARRANT_COLUMNS, *PIECE_COLUMNS)

ORIGINS = spellings({"domestic": ("国产", "国内"), "imported": ("进口",)})
STATES = spellings(
    {
        "live": ("有效", "正常"),
        "spot": ("转作现货", "现货", "过期", "turned to spot"),
        "cancelled": ("注销", "已注销", "canceled"),
    }
)
