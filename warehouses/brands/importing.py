from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _

from exchange.import_gate import Subject
from exchange.import_rows import LONG_AGO, Cells, Register, spellings
from exchange.participants.access import EXCHANGE
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, importer
from toolkit.actors import Actor
from toolkit.files import DATE, TEXT, Carry, Column, vocabulary
from toolkit.files.account import Kind
from toolkit.files.cells import folded
from toolkit.files.concerns import Concern, concern_of_text
from toolkit.files.progress import counted
from toolkit.files.vocabulary import named
from warehouses.brands.checks import find_brand
from warehouses.brands.models import Brand, Listing, Standing, spelling
from warehouses.brands.services import OFF_THE_LIST, brands, register_brand, set_standing

COLUMNS = (
    Column("product", named("品种", vocabulary.PRODUCT), TEXT, required=True, carry=Carry.ALWAYS),
    Column(
        "producer",
        named("生产企业", vocabulary.PRODUCER, "企业名称"),
        TEXT,
        required=True,
        carry=Carry.ALWAYS,
        identifies=True,
        counts=("家",),
    ),
    Column(
        "brand", named("品牌", "注册商标", vocabulary.BRAND, "name"), TEXT, identifies=True, counts=("个",)
    ),
    Column(
        "standing",
        named("状态", "当前资格状态", "资格状态", "注册状态", "品牌状态", "standing today", vocabulary.STATE),
        TEXT,
    ),
    Column("effective_from", named("生效日期", vocabulary.EFFECTIVE_FROM), DATE, carry=Carry.WITH_OTHERS),
    Column("notice", ("公告", "公告文号", "文号"), TEXT, carry=Carry.WITH_OTHERS),
)
# The standing, where no column says that. Beside one that says only 正常, it tells which list is meant.
LIST_COLUMN = Column("list", ("类别", "品牌类别"), TEXT)
STANDINGS = spellings(
    {
        Standing.REGISTERED.value: ("注册", "注册品牌", "已注册"),
        Standing.RECOGNISED.value: ("认可", "认可品牌", "已认可", "recognized"),
        Standing.CERTIFIED.value: ("认证", "认证品牌", "已认证"),
        Standing.SUSPENDED.value: ("暂停", "已暂停", "暂停注册", "暂停交割", "暂停资格", "暂停注册资格"),
        Standing.REMOVED.value: (
            *(
                "注销",
                "已注销",
                "注销品牌",
                "取消",
                "已取消",
                "取消资格",
                "已取消资格",
                "取消注册",
                "取消注册资格",
            ),
            *("撤销", "已撤销", "除名", "摘牌", "struck off", "delisted", "cancelled", "canceled", "revoked"),
        ),
    }
)
# Words of this column that name no standing. The second are what the portal's list says of a coming brand.
IN_GOOD_STANDING = ("正常", "有效", "active", "valid")
NOT_YET = ("尚未生效", "not yet in effect")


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
    register = Register(name, content, (*COLUMNS, LIST_COLUMN))
    register.require_all_decided(
        _subject("[注撤]销|取消|除名|摘牌|struck|removed|delisted", Standing.REMOVED),
        _subject("暂停|suspend", Standing.SUSPENDED),
    )
    register.accept_blanks("notice")
    latest: dict[Brand, tuple[Cells, str]] = {}
    # A row is compared with the standing on its day, which earlier rows decide.
    for cells in counted(sorted(register.rows(), key=lambda cells: cells["effective_from"] or actor.day)):
        with cells.noting_refusals():
            if brand := _load(actor, cells, tally):
                latest[brand] = cells, STANDINGS.get(_word(cells), "")
    _note_doubts(actor, latest)
    register.finish()
    tally.skipped += register.table.skipped


def _subject(words: str, standing: str) -> Subject:
    return Subject(
        words,
        ("standing",),
        lambda row: row["standing"] and STANDINGS.get(folded(row["standing"])) == standing,
    )


def _key(cells: Cells) -> str:
    return "standing" if cells.has("standing") else "list"


def _word(cells: Cells) -> str:
    return folded(cells[_key(cells)] or "")


def _standing(cells: Cells) -> str | None:
    """None if the row names none."""
    names_none = _word(cells) in (*IN_GOOD_STANDING, *NOT_YET)
    standing = None if names_none else cells.choice(_key(cells), STANDINGS)
    listed = STANDINGS.get(folded(cells["list"] or ""))
    if listed in OFF_THE_LIST and standing not in OFF_THE_LIST and _word(cells):
        cells.fault("list", Phrase("“%(column)s” says otherwise.", column=cells.register.headers["standing"]))
    elif listed is None or standing not in (None, listed):
        cells.note_unused(["list"] * cells.has("standing"), Phrase("Another column gives the standing."))
    return standing or (listed if listed in OFF_THE_LIST else None)


def _load(actor: Actor, cells: Cells, tally: Tally) -> Brand | None:
    product, word = cells.product(), _word(cells)
    producer, name, notice = cells.text("producer", 120), cells.text("brand", 60), cells.text("notice", 120)
    day = cells.day("effective_from", first=LONG_AGO) or actor.day
    standing = _standing(cells)
    if not standing and concern_of_text(notice) is Concern.STANDING:
        cells.fault("notice", Phrase("It may take the brand off its list. Give the standing under 状态."))
    cells.require_once(product, spelling(producer, name), day)
    if not (cells.ok and product):
        return None
    brand = find_brand(product, producer, name)
    if brand is None and word in NOT_YET:
        cells.fault(_key(cells), Phrase("Give the standing that it will have, and the day."))
        return None
    if brand is None:
        brand = register_brand(
            actor,
            product=product,
            producer=producer,
            name=name,
            standing=standing or _usual_standing(actor, cells, product),
            effective_from=day,
            notice=notice,
        )
        if not (word or cells["list"]) and cells.has(_key(cells)):
            cells.note(Phrase("No standing is given, so the brand is on its product's first list."))
        tally.created += 1
        return brand
    listing = brand.listing_on(day)
    standing = standing or _unstated_standing(actor, cells, brand, listing)
    if not standing or (listing and listing.standing == standing and notice in ("", listing.notice)):
        tally.unchanged += 1
    else:
        set_standing(actor, brand, standing=standing, effective_from=day, notice=notice)
        tally.updated += 1
    return brand


def _unstated_standing(actor: Actor, cells: Cells, brand: Brand, listing: Listing | None) -> str | None:
    """Only a standing that is named puts a brand back on a list. None leaves the brand as it is."""
    word = _word(cells)
    nearest = listing or brand.listings.earliest("effective_from")
    if word in NOT_YET:
        return None
    if nearest.standing not in OFF_THE_LIST:
        return listing.standing if listing else _usual_standing(actor, cells, brand.product)
    if word:
        cells.fault(
            _key(cells), Phrase("The brand is suspended or struck off. Name the list that it returns to.")
        )
    else:
        cells.note(Phrase("No standing is given, so the brand stays suspended or struck off."))
    return listing.standing if listing else None


def _note_doubts(actor: Actor, latest: Mapping[Brand, tuple[Cells, str]]) -> None:
    """A list may date a struck-off brand by its registration, which a later listing then outlasts."""
    for brand, (cells, standing) in latest.items():
        if standing in OFF_THE_LIST and (cells["effective_from"] or actor.day) < actor.day:
            today = brand.listing_on(actor.day)
            if today and today.standing not in OFF_THE_LIST:
                what = Phrase("The register has a later listing, so the brand is still on its list today.")
                cells.note(what, Kind.UNCHECKED)


def _usual_standing(actor: Actor, cells: Cells, product: str) -> str:
    if listed := STANDINGS.get(folded(cells["list"] or "")):
        return listed
    rules = rulebook_for(product, actor.day).goods.brands
    return rules[0].lists[0] if rules else Standing.REGISTERED
