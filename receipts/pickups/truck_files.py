"""A factory's list of trucks in a file: its columns, and what it says beside the form."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from receipts.pickups.shipment_forms import DETAILS, details_asked
from rulebook.errors import Problem
from rulebook.intake import ListedPiece
from rulebook.intake.likeness import Likeness
from rulebook.intake.sizes.figures import in_metres
from rulebook.intake.spelling import folded
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.files import DATE, NUMBER, TEXT, Carry, Column, Table, Weight, read_table, shown
from toolkit.files import vocabulary as words
from toolkit.files.account import Kind, Remark
from toolkit.files.concerns import Concern, concern_of_text
from toolkit.files.places import ranges
from toolkit.files.vocabulary import named
from warehouses.packing.comparing import contradiction
from warehouses.packing.gaps import gaps_in

Truck = dict[str, Any]
_WEIGHTS = named(
    "净重",
    "重量",
    words.SHIPPED_WEIGHT,
    words.NET_WEIGHT,
    words.ANY_WEIGHT,
    words.MEASURED_WEIGHT,
    words.QUANTITY,
)
_GOODS_DATES = named("生产日期", words.GOODS_DATE, "到港日期", words.PRODUCED_ON, "port date")
_VOID = ("作废", "已作废", "取消", "已取消", "退车", "已退车", "void", "cancelled")
_SHIPPED = (
    "",
    "已登记",
    "已发货",
    "已发",
    "已出厂",
    "已出库",
    "已完成",
    "完成",
    "正常",
    "有效",
    "logged",
    "shipped",
)
COLUMNS = (
    Column("vehicle", words.VEHICLE, TEXT, carry=Carry.WITH_OTHERS, identifies=True, counts=("车", "trucks")),
    Column("quantity", _WEIGHTS, Weight("t"), required=True),
    Column("day", named(words.SHIPPED_ON, words.ANY_DATE), DATE, carry=Carry.ALWAYS),
    Column("origin", named("国产或进口", words.ORIGIN), TEXT, carry=Carry.ALWAYS),
    Column("goods_date", _GOODS_DATES, DATE, carry=Carry.ALWAYS),
    Column("produced_on", words.IMPORTS_PRODUCED_ON, DATE, carry=Carry.WITH_OTHERS),
    Column("last_produced_on", words.LAST_PRODUCED_ON, DATE, carry=Carry.WITH_OTHERS),
    Column("size", words.SIZE_IN_MM, NUMBER, adds_up=False, carry=Carry.ALWAYS),
    Column("producer", words.PRODUCER, TEXT, carry=Carry.ALWAYS),
    Column("brand", named("品牌", words.BRAND), TEXT, carry=Carry.ALWAYS),
    Column("grade", words.GRADE, TEXT, carry=Carry.ALWAYS),
    Column("edge", words.EDGE, TEXT, carry=Carry.ALWAYS),
    Column("packaging", words.PACKAGING, TEXT, carry=Carry.ALWAYS),
    *(
        Column(key, names, NUMBER, adds_up=False, carry=Carry.ALWAYS)
        for key, names in {
            "length": words.LENGTH,
            "width": words.WIDTH,
            "grammage": words.GRAMMAGE,
            "roll_diameter": words.ROLL_DIAMETER,
            "core_diameter": words.CORE_DIAMETER,
        }.items()
    ),
    Column("pieces", named("件数", words.PACKAGES), NUMBER),
    Column("tank", named("罐号", "tank", words.SLOT), TEXT, carry=Carry.WITH_OTHERS),
    Column("certificate", words.CERTIFICATE, TEXT, carry=Carry.WITH_OTHERS),
    Column("temperature", words.TEMPERATURE, NUMBER, adds_up=False),
    Column("sample_seal", words.SAMPLE_SEAL, TEXT),
    Column("warrants", words.WARRANT, TEXT),
)


def truck_columns(book: Rulebook | None) -> list[Column]:
    """With no product, or one that has no factories, those that all products share."""
    asked = details_asked(book) if book and book.factory else set()
    return [column for column in COLUMNS if column.key in asked or column.key not in DETAILS]


def read_truck_table(name: str, content: bytes, book: Rulebook) -> Table:
    """Without the void shipments that the portal's own list shows. Sizes are still as written."""
    columns = [replace(one, kind=TEXT) if one.key == "size" else one for one in truck_columns(book)]
    table = read_table(name, content, [*columns, Column("state", words.STATE, TEXT)])
    states = {row.number: folded(row.values.pop("state", None) or "") for row in table.rows}
    for number, state in states.items():
        if state not in (*_VOID, *_SHIPPED):
            message = Phrase(
                "“%(state)s” may or may not mean that it was shipped. "
                "Write 已发货 or 作废, or dismiss “%(column)s”.",
                state=shown(state),
                column=table.headers["state"],
            )
            table.problems.append(Problem(message, row=number))
    if void := {number for number, state in states.items() if state in _VOID}:
        table.rows = [row for row in table.rows if row.number not in void]
        message = Phrase("Rows %(rows)s are void, and were passed over.", rows=ranges(void))
        table.account.remarks.append(Remark(Kind.UNUSED_ROWS, message))
    return table


def size_in(text: str, book: Rulebook) -> object:
    """The diameter or thickness in a mill's size, such as Φ20×9m. Anything else stays as it is."""
    likeness, piece = Likeness(book, "domestic"), ListedPiece(0, "", size=text)
    if text.replace(".", "").isdigit() or likeness.doubts(piece):
        return text
    return likeness.dimension(piece, "diameter") or likeness.dimension(piece, "thickness") or text


def besides_the_size(text: str, book: Rulebook) -> Truck:
    """What else a mill's size says: the 9 m in Φ20×9m, or the width and edge in 2.0×1219 切边."""
    likeness, piece = Likeness(book, "domestic"), ListedPiece(0, "", size=text)
    if not text or text.replace(".", "").isdigit() or likeness.doubts(piece):
        return {}
    said: Truck = {name: likeness.dimension(piece, name) for name in ("length", "width")}
    said |= {name: str(likeness.value(piece, name)) for name in ("edge", "grade")}
    said["grade"] = said["grade"].upper()
    return {name: value for name, value in said.items() if value and name in likeness.names}


def is_another(key: str, own: Any, in_size: Any) -> bool:
    """Whether a column's figure contradicts the size. Words are left to the column."""
    return isinstance(own, Decimal) and (in_metres(own) if key == "length" else own) != in_size


def undecided(table: Table) -> list[Problem]:
    """A header that no import knows may be the weight that counts, and a remark may void its truck."""
    strange = [use for use in table.account.columns if not use.is_known]
    voiding = [use for use in table.account.columns if any(map(concern_of_text, use.samples))]
    return [
        *replace(table.account, columns=strange, remarks=[]).undecided([Concern.WEIGHT]),
        *replace(table.account, columns=voiding, remarks=[]).undecided([Concern.STANDING]),
    ]


def contradictions(table: Table, trucks: Mapping[int, Truck], form: Truck) -> Iterator[Problem]:
    """A form always has a day, so it stands aside for a file of several days."""
    cleaned = {(key, row[key]): trucks[row.number].get(key) for row in table.rows for key in form}
    has_many_days = len({truck.get("day") for truck in trucks.values()} - {None}) > 1
    for fact in table.account.facts:
        value = cleaned.get((fact.key, fact.value))
        if value and _differ(value, form[fact.key]) and not (fact.key == "day" and has_many_days):
            yield Problem(contradiction(fact, form[fact.key]), row=fact.row)


def account_for_blanks(table: Table, trucks: Mapping[int, Truck], form: Truck) -> list[Problem]:
    """Notes which value each partly filled column's blanks have, and returns the dates in doubt."""
    doubts: list[Problem] = []
    for key in (key for key in table.keys if key in form):
        sheets = (
            [
                (number, truck.get(key))
                for number, truck in trucks.items()
                if part.first <= number <= part.last
            ]
            for part in table.parts
        )
        given = ", ".join(map(str, form[key])) if key == "warrants" else form[key]
        for gap in gaps_in(key, table.headers[key], sheets, set(table.carried.get(key, ()))):
            doubts += gap.doubts(given)
            if note := gap.note(given, partial(_differ, given)):
                table.account.remarks.append(
                    Remark(Kind.CARRIED if gap.is_carried else Kind.LEFT_BLANK, note)
                )
    return doubts


def _differ(one: object, other: object) -> bool:
    return folded(one) != folded(other) if isinstance(one, str) and isinstance(other, str) else one != other
