"""Templates for the files that are read by other actions than imports."""

from collections.abc import Sequence

from django.utils.translation import gettext_lazy as _

from delivery.reductions import files as reduction_files
from delivery.reductions.services import ReductionForm
from receipts.counts.services import CountForm
from receipts.counts.sheets import count_columns
from rulebook.catalog import product_codes, versions
from rulebook.schema import Rulebook
from toolkit.exports.blanks import blank
from toolkit.files import Column
from warehouses.intake.forms import ArrivalForm
from warehouses.intake.listing import PackingListForm
from warehouses.packing.columns import packing_columns
from warehouses.packing.services import PrecheckForm


@blank("packing-list", _("Packing list"), PackingListForm, ArrivalForm, PrecheckForm)
def packing_list(book: Rulebook | None) -> Sequence[Column]:
    """With no product chosen, the columns that all products share."""
    if book:
        return packing_columns(book)
    first, *others = (packing_columns(versions(code)[-1]) for code in product_codes())
    shared = set.intersection(*({column.key for column in columns} for columns in others))
    return [column for column in first if column.key in shared]


@blank("stock-count", _("Stock count"), CountForm)
def stock_count(book: Rulebook | None) -> Sequence[Column]:
    return count_columns(book.unit if book else "t")


@blank("reduction-list", _("Orders and positions"), ReductionForm)
def reduction_list(book: Rulebook | None) -> Sequence[Column]:
    return reduction_files.COLUMNS
