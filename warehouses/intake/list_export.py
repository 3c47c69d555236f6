"""What an export of listed pieces needs in order to be read as a packing list again."""

from decimal import Decimal
from functools import partial

from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from rulebook.catalog import versions
from rulebook.text import plain
from toolkit.exports.wording import header_of
from toolkit.web.resources import FileColumns
from warehouses.intake.cells import attribute_of
from warehouses.intake.models import ListedRow
from warehouses.intake.preview import cell_value
from warehouses.packing.columns import packing_columns
from warehouses.packing.entries import LOST

PER_CENT = {"purity": 100, "air_dry_percent": 1}


def list_columns(rows: QuerySet[ListedRow]) -> FileColumns:
    """Those of every product among the rows, under headers that the reader ranks first."""
    products = sorted(rows.order_by().values_list("arrival__product", flat=True).distinct())
    labels = {field.name: capfirst(field.verbose_name) for field in ListedRow._meta.fields}
    columns: FileColumns = {}
    for column in (
        one for product in products for book in versions(product) for one in packing_columns(book)
    ):
        name = attribute_of(column.key)
        columns[name] = (labels.get(name) or capfirst(header_of(column)), partial(_cell, column.key, name))
    return columns | {"unit": (_("Unit"), lambda row: row.arrival.unit)}


def _cell(key: str, name: str, row: ListedRow) -> object:
    if key in row.unread:
        # Marked, or a round trip would pass it as sound.
        return (text := row.unread[key]) and text.removesuffix(LOST) + LOST
    value = cell_value(row, name)
    return f"{plain(value * PER_CENT[key])}%" if key in PER_CENT and isinstance(value, Decimal) else value
