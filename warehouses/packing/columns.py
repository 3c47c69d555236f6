"""The columns of a packing list, under the names that mills, smelters and warehouses give them."""

from rulebook.schema import Rulebook
from toolkit.files import DATE, INTEGER, TEXT, Column, Weight


def _names(written: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in written.split(","))


NUMBER_NAMES = _names(
    "捆号, 捆包号, 件号, 卷号, 钢卷号, 包号, 袋号, 锭号, 金锭编号, 银锭编号, 条号, 块号, 托盘号, "
    "捆包编号, 材料号, 标签号, 条码, 条码号, 编号, piece number, piece no, piece, piece id, "
    "bundle number, bundle no, bundle, bundle id, coil number, coil no, coil, roll number, roll no, "
    "bar number, bar no, bale no, bag no, package no, serial number, serial no"
)
LABEL_NAMES = _names(
    "标签重量, 标签重, 标重, 标签净重, 标识重量, 标称重量, 抄码重量, 抄重, 码单重量, 净重, 净重量, "
    "净含量, 理论重量, 理重, 捆重, 卷重, 重量, label weight, labelled weight, labeled weight, "
    "net weight, net wt, net, nw, theoretical weight, weight"
)
MEASURED_NAMES = _names(
    "复磅重量, 复磅重, 复磅, 复磅净重, 实重, 实测重量, 实际重量, 实称重量, 过磅重量, 磅重, 检斤重量, "
    "measured weight, measured, scale weight, actual weight, weighed weight, reweighed weight, "
    "reweigh weight"
)
_TEXTS = {
    "producer": (
        "生产企业, 生产厂家, 厂家, 生产厂, 生产商, 制造商, 钢厂, 冶炼厂, 厂商, producer, manufacturer, "
        "mill, smelter, maker"
    ),
    "brand": "商标, 注册商标, 品牌, 注册品牌, brand, trademark",
    "grade": "牌号, 钢号, 钢种, 材质, grade, steel grade",
    "size": "规格, 规格型号, 尺寸, size, spec, specification",
    "batch": (
        "批号, 炉批号, 批次, 批次号, 生产批号, 炉号, 熔炼号, batch, batch no, batch number, heat no, "
        "heat number, heat, lot no, lot"
    ),
    "slot": "货位, 库位, 垛位, 货位号, 库位号, 垛位号, 垛号, 仓位, slot, location, stack, bin",
    "quality_class": "质量品级, 品级, 等级, 质量等级, quality class",
    "shape": "块形, 形状, shape",
    "form": "形态, form",
    "packaging": "包装规格, 包装, packaging, packing",
    "edge": "边部状态, 边部, edge",
    "bill_of_lading": "提单号, 提单, bill of lading, b/l no",
    "inspection_lot": "检验批, 检验批次, 检验批号, inspection lot",
}
DIMENSIONS = {
    "diameter": "公称直径, 直径, diameter",
    "length": "长度, 定尺, 定尺长度, length",
    "width": "宽度, 幅宽, width",
    "thickness": "厚度, thickness",
    "grammage": "定量, 克重, grammage, gsm",
    "roll_diameter": "卷径, 卷筒直径, 直径, roll diameter",
    "core_diameter": "筒芯, 筒芯直径, 纸芯, core diameter",
}
PRODUCED_NAMES = _names(
    "生产日期, 生产时间, 制造日期, 轧制日期, 包装日期, 出厂日期, 日期, production date, produced on, "
    "produced, date of production, manufacture date, mfg date, date"
)
IMPORTED_NAMES = _names("进口日期, 报关日期, 到港日期, import date, customs date, port date")
COUNT_NAMES = _names("包数, 袋数, 件数, 卷数, count, bags, bales, rolls")
INGOT_NAMES = _names("块数, 锭数, 每捆块数, ingots, pieces per bundle")
PURITY_NAMES = _names("成色, 金含量, 含金量, 纯度, purity, fineness, assay")
AIR_DRY_NAMES = _names("风干率, 风干度, air dry percent, air dry")


def packing_columns(book: Rulebook) -> tuple[Column, ...]:
    """Only the columns that the product's rules use, so that a mill's other columns can hold anything."""
    goods, weight = book.goods, Weight(book.unit)
    used = {name for rule in goods.likeness for name in rule.attributes}
    pieces = {rule.piece for rule in goods.piece_weights}
    label, measured = LABEL_NAMES, MEASURED_NAMES
    if any(rule.counts == "theoretical" for rule in goods.weighing):
        label = (label[0], "理论重量", "理重", "理计重量", "theoretical weight", *label[1:])
    if book.bullion:
        label = (label[0], "毛重", "gross weight", "gross", *label[1:])
    if book.warrant.measure == "air_dry":
        label = (label[0], "标签风干重", "风干重", "风干重量", "air dry weight", *label[1:])
        measured = (measured[0], "实测风干重", "measured air dry weight", *measured[1:])
    columns = [
        Column("number", NUMBER_NAMES, TEXT, required=True),
        *(Column(key, _names(names), TEXT) for key, names in _TEXTS.items()),
        Column("produced_on", PRODUCED_NAMES, DATE),
        Column("imported_on", IMPORTED_NAMES, DATE),
        Column("label_weight", label, weight),
        Column("measured_weight", measured, weight),
        *(
            Column(key, _names(names), TEXT)
            for key, names in DIMENSIONS.items()
            if key in used or any(rule.of == key for rule in goods.dimensions)
        ),
    ]
    if pieces & {"bag", "bale"} or book.warrant.measure == "air_dry" or goods.states_piece_count:
        columns.append(Column("count", COUNT_NAMES, INTEGER))
    if "ingot" in pieces:
        columns.append(Column("pieces_per_bundle", INGOT_NAMES, INTEGER))
    if book.bullion:
        columns.append(Column("purity", PURITY_NAMES, TEXT))
    if book.warrant.measure == "air_dry":
        columns.append(Column("air_dry_percent", AIR_DRY_NAMES, TEXT))
    return tuple(columns)
