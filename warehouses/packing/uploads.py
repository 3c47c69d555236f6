"""A packing list as a form brings it, read with the register of brands at hand."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from rulebook.schema import Rulebook
from warehouses.brands.models import Brand
from warehouses.packing.makers import Maker, Makers
from warehouses.packing.reading import PackingFile


def read_upload(book: Rulebook, file: Any, pasted: str, producer: str, brand: str) -> PackingFile:
    """The producer and brand are the form's."""

    def register() -> Iterator[Maker]:
        return map(Maker._make, Brand.objects.filter(product=book.code).values_list("producer", "name"))

    makers = Makers(Maker(producer, brand), register)
    if not file:
        return PackingFile(_("Pasted rows"), pasted.encode("utf-8-sig"), book, makers)
    file.seek(0)
    return PackingFile(file.name, file.read(), book, makers)
