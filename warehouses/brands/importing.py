from django.utils.translation import gettext_lazy as _

from exchange.import_rows import Cells, Register, product_spellings, spellings
from exchange.participants.access import EXCHANGE
from rulebook.catalog import rulebook_for
from toolkit.actions.imports import Tally, importer
from toolkit.actors import Actor
from toolkit.files import DATE, TEXT, Column
from toolkit.files.progress import counted
from warehouses.brands.checks import find_brand
from warehouses.brands.models import Standing, spelling
from warehouses.brands.services import brands, register_brand, set_standing

COLUMNS = (
    Column("product", ("品种", "品种代码"), TEXT, required=True),
    Column(
        "producer",
        ("生产企业", "注册企业", "生产厂家", "生产商", "企业名称", "manufacturer"),
        TEXT,
        required=True,
    ),
    Column("brand", ("品牌", "注册商标", "商标", "name"), TEXT),
    Column("standing", ("状态", "类别", "status"), TEXT),
    Column("effective_from", ("生效日期", "注册日期", "生效日"), DATE),
    Column("notice", ("公告", "公告文号", "文号"), TEXT),
)
STANDINGS = spellings(
    {
        Standing.REGISTERED.value: ("注册", "注册品牌"),
        Standing.RECOGNISED.value: ("认可", "认可品牌", "recognized"),
        Standing.CERTIFIED.value: ("认证", "认证品牌"),
        Standing.SUSPENDED.value: ("暂停",),
        Standing.REMOVED.value: ("注销", "取消", "struck off"),
    }
)


@importer(
    brands,
    "brands",
    _("Import brands"),
    by=EXCHANGE,
    help=_(
        "Product, producer and brand, and optionally the standing, the day it takes effect and the notice."
    ),
)
def import_brands(actor: Actor, name: str, content: bytes, tally: Tally) -> None:
    register = Register(name, content, COLUMNS)
    # A row is compared with the standing on its day, which earlier rows decide.
    for cells in counted(sorted(register.rows(), key=lambda cells: cells["effective_from"] or actor.day)):
        with cells.noting_refusals():
            _load(actor, cells, tally)
    register.refuse_if_any()
    tally.skipped += register.table.skipped


def _load(actor: Actor, cells: Cells, tally: Tally) -> None:
    product = cells.choice("product", product_spellings())
    producer, name, notice = cells.text("producer", 120), cells.text("brand", 60), cells.text("notice", 120)
    day, standing = cells.day("effective_from") or actor.day, cells.choice("standing", STANDINGS)
    cells.require_once(product, spelling(producer, name), day)
    if not (cells.ok and product):
        return
    brand = find_brand(product, producer, name)
    listing = brand.listing_on(day) if brand else None
    standing = standing or (listing.standing if listing else _usual_standing(actor, product))
    if brand is None:
        register_brand(
            actor,
            product=product,
            producer=producer,
            name=name,
            standing=standing,
            effective_from=day,
            notice=notice,
        )
        tally.created += 1
    elif listing and listing.standing == standing and notice in ("", listing.notice):
        tally.unchanged += 1
    else:
        set_standing(actor, brand, standing=standing, effective_from=day, notice=notice)
        tally.updated += 1


def _usual_standing(actor: Actor, product: str) -> str:
    rules = rulebook_for(product, actor.day).goods.brands
    return rules[0].lists[0] if rules else Standing.REGISTERED
