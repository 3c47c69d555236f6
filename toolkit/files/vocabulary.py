"""The headers that every import knows, in Chinese and English. In each list the best comes first.

An import builds its columns from these with `named`, so a word that is added here is read everywhere.
"""

from itertools import chain, product


def _words(written: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in written.split(","))


def _compounds(firsts: str, seconds: str, between: str = "") -> tuple[str, ...]:
    return tuple(between.join(pair) for pair in product(_words(firsts), _words(seconds)))


def named(*names: str | tuple[str, ...]) -> tuple[str, ...]:
    """A column's names, from single words and lists. The first Chinese one heads its template and export."""
    return tuple(dict.fromkeys(chain.from_iterable([one] if isinstance(one, str) else one for one in names)))


# Pieces and warrants
PIECE = _words(
    "捆号, 捆包号, 件号, 卷号, 钢卷号, 包号, 袋号, 锭号, 金锭编号, 银锭编号, 条号, 块号, 托盘号, 捆包编号, "
    "捆编号, 卷编号, 材料号, 标签号, piece number, piece no, piece, piece id, bundle number, bundle no, "
    "bundle, bundle id, coil number, coil no, coil, roll number, roll no, bar number, bar no, bale no, "
    "bag no, package no, unit no"
)
LABEL_CODE = _words("条码, 条码号, 标签码, label code, barcode")
ANY_NUMBER = _words("编号, serial number, serial no, number")
WARRANT = _words("仓单号, 仓单编号, 仓单号码, 标准仓单号, 仓单, warrant number, warrant no, warrant")

# Weights
_ON_THE_SCALE = "复磅, 实测, 实际, 实称, 过磅, 检斤, 复称, 复秤, 复检, 称重, 地磅, 磅单, 磅码, 实收"
_ON_THE_LABEL = "标签, 标识, 标称, 抄码, 码单, 出厂, 原发, 厂方, 标注"
LABEL_WEIGHT = named(
    _words("标签重量, 标签重, 标重, 抄重"),
    _compounds(_ON_THE_LABEL, "净重, 重量"),
    _words("label weight, labelled weight, labeled weight, label net weight"),
)
NET_WEIGHT = _words("净重, 净重量, 净含量, net weight, net wt, net, nw")
THEORETICAL_WEIGHT = _words("理论重量, 理重, 理计重量, theoretical weight")
PIECE_WEIGHT = _words("件重, 捆重, 卷重, 块重, piece weight, bundle weight, coil weight")
ANY_WEIGHT = _words("重量, weight")
MEASURED_WEIGHT = named(
    _words("复磅重量, 复磅重, 复磅, 复磅净重, 实重"),
    _compounds(_ON_THE_SCALE, "重量, 净重, 重"),
    _words("磅重, 过磅, 实测, 检斤, 称重, 复称, 复秤"),
    _compounds("measured, scale, actual, weighed, reweighed, reweigh", "weight, net weight, net", " "),
    "measured",
)
GROSS_WEIGHT = _words("毛重, gross weight, gross, gw")
MEASURED_GROSS = _compounds(_ON_THE_SCALE, "毛重")
AIR_DRY_WEIGHT = _words("标签风干重, 风干重, 风干重量, air dry weight")
MEASURED_AIR_DRY_WEIGHT = _words("实测风干重, measured air dry weight")
COUNTED_WEIGHT = _words(
    "实盘重量, 实盘净重, 实盘数量, 盘点重量, 盘点数量, 实存重量, 实存数量, 实存, counted weight"
)
SHIPPED_WEIGHT = _words("发货重量, 实发重量, 发货量, 实发吨数, 吨数, shipped weight")
WARRANT_WEIGHT = _words("仓单重量, 仓单净重, 仓单实重, warrant weight")
QUANTITY = _words("数量, quantity, qty")
STANDARD_QUANTITY = _words("标准数量, 标准重量, 仓单数量, standard quantity")
UNIT = _words("单位, 重量单位, 计量单位, unit, weight unit, uom")

# Goods
PRODUCT = _words(
    "品种, 品种代码, 品种名称, 交割品种, 品名, 货物名称, 商品名称, 产品名称, 商品, product, product code, "
    "commodity, goods"
)
PRODUCER = _words(
    "生产企业, 注册企业, 生产厂家, 厂家, 生产厂, 生产商, 制造商, 钢厂, 冶炼厂, 厂商, 生产单位, 生产厂商, "
    "生产企业名称, 厂名, producer, manufacturer, mill, smelter, maker"
)
# The metals trade writes the works under this header, and others a province or a country.
PLACE_OF_MAKING = _words("产地")
BRAND = _words("商标, 注册商标, 品牌, 注册品牌, 品牌名称, 商标名称, brand, trademark")
GRADE = _words("牌号, 钢号, 钢种, 材质, 胶种, grade, steel grade")
QUALITY_CLASS = _words("质量品级, 品级, 等级, 质量等级, quality class")
SIZE = _words("规格, 规格型号, 尺寸, size, spec, specification")
BATCH = _words(
    "批号, 炉批号, 批次, 批次号, 生产批号, 炉号, 熔炼号, batch, batch no, batch number, heat no, "
    "heat number, heat, lot no, lot"
)
SLOT = _words(
    "货位, 库位, 垛位, 货位号, 库位号, 垛位号, 垛号, 仓位, 罐号, 储罐, 货位或罐号, slot, tank, slot or tank, "
    "location, stack, bin"
)
ORIGIN = _words("来源, 国产/进口, 国产或进口, origin")
BONDED = _words("保税, 是否保税, bonded")
SHAPE = _words("块形, 形状, shape")
FORM = _words("形态, form")
PACKAGING = _words("包装规格, 包装, packaging, packing")
EDGE = _words("边部状态, 边部, 边部形式, 是否切边, edge")
FINISH = _words("表面, 表面状态, 表面加工, surface, finish")
GOODS_DESCRIPTION = _words("品名规格, 品名及规格, 物料描述, 物料名称, 货物描述, description")
BILL_OF_LADING = _words("提单号, 提单, bill of lading, b/l no")
INSPECTION_LOT = _words("检验批, 检验批次, 检验批号, inspection lot")
DIAMETER = _words("公称直径, 直径, diameter")
LENGTH = _words("长度, 定尺, 定尺长度, length")
WIDTH = _words("宽度, 幅宽, width")
THICKNESS = _words("厚度, 标厚, thickness")
GRAMMAGE = _words("定量, 克重, grammage, gsm")
ROLL_DIAMETER = _words("卷径, 卷筒直径, 直径, roll diameter")
CORE_DIAMETER = _words("筒芯, 筒芯直径, 纸芯, core diameter")
PACKAGES = (
    *_words("包数, 袋数, 件数, 卷数, count, bags, bales, rolls"),
    *_words("卷数或袋数, rolls or bags"),
    "袋数、包数或卷数",
    "bags, bales or rolls",
)
INGOTS = _words("块数, 锭数, 每捆块数, ingots, pieces per bundle, ingots in the bundle")
PURITY = _words("成色, 金含量, 含金量, 纯度, 含量, purity, fineness, assay")
AIR_DRY = _words("风干率, 风干度, air dry percent, air dry percentage, air dry")
CERTIFICATE = _words("质量证明书编号, 质量证明书号, 质保书号, 合格证号, 质量证明书, quality certificate")
SIZE_IN_MM = _words("直径或厚度, 直径, 厚度, diameter, thickness, 规格（毫米）, size (mm)")
TEMPERATURE = _words("温度, 出库温度, temperature, 温度（°C）, temperature (°C)")
SAMPLE_SEAL = _words("封样编号, 封样号, 封签号, 样品封条号, seal, seal on the samples")

# Dates
IMPORTS_PRODUCED_ON = _words("进口商品生产日期, production date of imported goods")
LAST_PRODUCED_ON = _words("最晚生产日期, latest production date")
PRODUCED_ON = _words(
    "生产日期, 生产时间, 制造日期, 轧制日期, 浇铸日期, 出炉日期, 产出日期, 制造时间, 包装日期, "
    "生产年月日, 生产日, production date, produced on, produced, date of production, "
    "manufacture date, mfg date"
)
LEFT_WORKS_ON = _words("出厂日期")
GOODS_DATE = _words("货物日期, 商品日期, 最早生产日期, 最早商品日期, goods date, earliest goods date")
IMPORTED_ON = _words(
    "进口日期, 报关日期, 到港日期, 报关或到港日期, import date, customs date, port date, customs or port date"
)
ARRIVED_ON = _words("到货日期, 到库日期, arrived on, arrival date")
SHIPPED_ON = _words("发货日期, 发货日, 出库日期, 过磅日期, 发货时间, 过磅时间, shipped on")
ISSUED_ON = _words("签发日期, 生效日期, 注册日期, 签发日, issue date, issued on, issued")
ACCEPTED_ON = _words("货主确认日期, 货主确认日, accepted on")
EFFECTIVE_FROM = _words("生效日期, 注册日期, 生效日, effective from, effective date")
TRADING_DAY = _words("交易日, 交易日期, trading day, trade date")
ANY_DATE = _words("日期, date, day")

# Parties and places
CODE = _words("代码, 编码, code")
NAME = _words("名称, name")
KIND = _words("类型, 类别, type, kind")
FACILITY = _words(
    "交割库, 交割库代码, 仓库代码, 仓库, 交割仓库, 交割库名称, 仓库名称, 存放仓库, 厂库, facility, "
    "facility code, warehouse"
)
PARTICIPANT_CODE = _words("参与者代码, 客户编码, 客户代码, 客户号, 交易编码, participant code, client code")
PARTICIPANT_NAME = _words("参与者名称, 客户名称, 单位名称, 公司名称, 企业名称, company name")
HOLDER = _words("持有人, 持有人代码, 货主代码, 货主, holder, holder code, owner")
DOMICILE = _words("住所, 注册地址, 地址, address, domicile, registered address")
VEHICLE = _words("车号, 车牌号, 车牌, 车牌号码, 车辆, 车船号, 车皮号, vehicle, plate, truck, truck no")

# What else a warrant states
KEEPER = _words("保管人, 保管人名称, keeper")
DEPOSITOR = _words("存货人, 存货人名称, 原存货人, depositor, depositor name")
DEPOSITOR_ADDRESS = _words("存货人住所, 存货人地址, depositor address")
MARKS = _words("标记, 唛头, marks, shipping marks")
PIECE_COUNT = _words("件数, 总件数, 捆数, 卷数, piece count, number of pieces")
PACKAGES_IN_A_PIECE = _words("每件包数, 袋数, 包数, packages, bags, bales")
STORAGE_RATE = _words("仓储费率, 仓储费标准, storage rate")
ISSUED_BY = _words("填发人, 签发人, issued by")
ISSUED_AT = _words("填发地, 签发地, 签发地点, place of issue")

# Standings and claims
STATE = _words("状态, 当前状态, status, state")
PLEDGED_TO = _words("质权人, 质押权人, 质押银行, 质权银行, 质权人代码, 质押给, pledged to, pledgee, bank")
PLEDGED = _words("是否质押, 质押, 已质押, 质押状态, 质押标志, 质押情况, pledged")
FROZEN_BY = _words("冻结机关, 冻结单位, 冻结法院, 查封机关, 执行法院, frozen by, authority")
FROZEN = _words("是否冻结, 冻结, 已冻结, 冻结状态, 冻结标志, 冻结情况, 是否查封, frozen")
CLAIM = _words("占用情况, 权利状态, 权利限制, claim")

# Words that no import reads. They tell a header from a value, and keep 复磅毛重 from passing for 复磅.
UNREAD = named(
    _words(
        "序号, 行号, 备注, 说明, 皮重, 磅差, 账面重量, 账面数量, 单价, 金额, 单号, 合同号, 收货单位, 发货单位"
    ),
    _words("no, row, item, remark, remarks, note, notes, tare, tare weight, price, amount"),
    _compounds(f"{_ON_THE_SCALE}, {_ON_THE_LABEL}", "毛重, 皮重"),
    _compounds("账面, 帐面, 账存, 台账, 系统", "重量, 净重, 数量"),
    _compounds("book, booked", "weight, net weight, quantity", " "),
    # In the portal's own lists.
    _words("仓单签发, 来源文件, 与合约参数一致, 调整后的最后交易日, 在库, 入库日期"),
    _words("issue, source file, agrees with the list, last trading day moved to"),
    _words("in stock, in stock from, left on"),
    _words("计量重量, 存在问题, 到货记录, 计入计划的数量, 登记或更正日期, 提货申请"),
    _words("weight that counts, has a problem, arrival, counted against the plan, logged or corrected on"),
    _words("双方同意或交易所决定日期, agreed or ruled on, 裁定认定, found by a ruling"),
    _words("封样确认日期, samples confirmed on, 厂库所记重量, weight by the factory, 检验, inspection"),
    "pickup",
)
# These say little alone. Beside or under another word, that word decides; above a table, they are the form's.
VAGUE = named(ANY_NUMBER, ANY_WEIGHT, QUANTITY, ANY_DATE, CODE, NAME, KIND, STATE, UNIT, "no")
# Such a column is taken for the production date only while the title gives none.
STAND_IN_DATES = named(LEFT_WORKS_ON, ANY_DATE)
# The portal's own files have one of these columns. They write every value out, so their blanks are blanks.
OF_OUR_OWN_LIST = _words(
    "拟制仓单, proposed warrant, 更正前重量, weight as first listed, 未结业务, open case, 占用业务, "
    "claimed under, 可开票, handles invoices, 能交付或接收燃料油发票, can handle the fuel oil invoice, "
    "能交付或接收交割发票, can handle the delivery invoice"
)

EVERY_WORD = named(*(words for name, words in list(globals().items()) if name.isupper() and name[0] != "_"))
