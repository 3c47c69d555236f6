"""The columns of a packing list, under the names that mills, smelters and warehouses give them."""

from rulebook.schema import Rulebook
from toolkit.files import DATE, INTEGER, TEXT, Carry, Column, Weight
from toolkit.files import vocabulary as words
from toolkit.files.vocabulary import named

_PACKAGES = (*"件卷包袋", "rolls", "bags", "bales")
_PIECES = (*_PACKAGES, *"捆块根条支个锭", "pcs", "pieces", "bundles", "coils", "bars")
_DESCRIPTIONS = {
    "producer": words.PRODUCER,
    "brand": words.BRAND,
    "grade": words.GRADE,
    "size": words.SIZE,
    "batch": words.BATCH,
    "slot": words.SLOT,
    "quality_class": words.QUALITY_CLASS,
    "shape": words.SHAPE,
    "form": words.FORM,
    "packaging": words.PACKAGING,
    "edge": words.EDGE,
    "bill_of_lading": words.BILL_OF_LADING,
}
DIMENSIONS = {
    "diameter": words.DIAMETER,
    "length": words.LENGTH,
    "width": words.WIDTH,
    "thickness": words.THICKNESS,
    "grammage": words.GRAMMAGE,
    "roll_diameter": words.ROLL_DIAMETER,
    "core_diameter": words.CORE_DIAMETER,
}
# Read beside a list's own columns. No piece keeps them, so templates and exports leave them out.
FOR_CHECKING = (
    Column("vehicle", words.VEHICLE, TEXT, carry=Carry.ALWAYS),
    Column("arrived_on", words.ARRIVED_ON, DATE, carry=Carry.ALWAYS),
    Column("product", named(words.GOODS_DESCRIPTION, words.PRODUCT), TEXT, carry=Carry.ALWAYS),
    Column("made_at", words.PLACE_OF_MAKING, TEXT, carry=Carry.ALWAYS),
)
FINISH = Column("finish", words.FINISH, TEXT, carry=Carry.ALWAYS)


def checked_columns(book: Rulebook) -> tuple[Column, ...]:
    """Only stainless steel, which alone has an edge to compare, is told apart by its finish."""
    has_finish = any("edge" in rule.attributes for rule in book.goods.likeness)
    return (*FOR_CHECKING, FINISH) if has_finish else FOR_CHECKING


def packing_columns(book: Rulebook) -> tuple[Column, ...]:
    """Only the columns that the product's rules use, so that a mill's other columns can hold anything."""
    goods = book.goods
    used = {name for rule in goods.likeness for name in rule.attributes}
    pieces = {rule.piece for rule in goods.piece_weights}
    numbers = named(words.PIECE, words.LABEL_CODE, words.ANY_NUMBER)
    produced = named(words.PRODUCED_ON, words.LEFT_WORKS_ON, words.ANY_DATE)
    columns = [
        Column("number", numbers, TEXT, required=True, identifies=True, counts=_PIECES, may_be_serial=True),
        *(Column(key, names, TEXT, carry=Carry.ALWAYS) for key, names in _DESCRIPTIONS.items()),
        Column("inspection_lot", words.INSPECTION_LOT, TEXT, carry=Carry.WITH_OTHERS),
        Column("produced_on", produced, DATE, carry=Carry.ALWAYS),
        Column("imported_on", words.IMPORTED_ON, DATE, carry=Carry.ALWAYS),
        *_weights(book),
        *(
            Column(key, names, TEXT, carry=Carry.ALWAYS)
            for key, names in DIMENSIONS.items()
            if key in used or any(rule.of == key for rule in goods.dimensions)
        ),
    ]
    if pieces & {"bag", "bale"} or book.warrant.measure == "air_dry" or goods.states_piece_count:
        columns.append(Column("count", words.PACKAGES, INTEGER, counts=_PACKAGES))
    if "ingot" in pieces:
        columns.append(Column("pieces_per_bundle", words.INGOTS, INTEGER))
    if book.bullion:
        columns.append(Column("purity", words.PURITY, TEXT))
    if book.warrant.measure == "air_dry":
        columns.append(Column("air_dry_percent", words.AIR_DRY, TEXT))
    return tuple(columns)


def _weights(book: Rulebook) -> tuple[Column, Column]:
    """The weight that the product's rules count comes straight after the template's own header."""
    label: tuple[str, ...] = ()
    measured: tuple[str, ...] = ()
    if any(rule.counts == "theoretical" for rule in book.goods.weighing):
        label = words.THEORETICAL_WEIGHT
    if book.bullion:
        label = named(words.GROSS_WEIGHT, label)
    if book.warrant.measure == "air_dry":
        label, measured = named(words.AIR_DRY_WEIGHT, label), words.MEASURED_AIR_DRY_WEIGHT
    label = named("标签重量", label, words.LABEL_WEIGHT, words.NET_WEIGHT, words.THEORETICAL_WEIGHT)
    # Beside 重量, 件重 and 块重 are the weight of one bag or ingot of the row.
    label = named(label, "捆重", "卷重", words.ANY_WEIGHT, words.PIECE_WEIGHT)
    return (
        Column("label_weight", label, Weight(book.unit)),
        Column("measured_weight", named("复磅重量", measured, words.MEASURED_WEIGHT), Weight(book.unit)),
    )
