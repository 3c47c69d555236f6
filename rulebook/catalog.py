"""The products, and which version of a product's rules holds on a day."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from pathlib import Path

from rulebook.errors import Refusal
from rulebook.fields import excerpt
from rulebook.loading import load_products
from rulebook.schema import Rulebook
from rulebook.text import Phrase

PRODUCTS_FOLDER = Path(__file__).parent / "products"

_load_once = cache(load_products)


def _products() -> Mapping[str, tuple[Rulebook, ...]]:
    return _load_once(PRODUCTS_FOLDER)


def product_codes() -> tuple[str, ...]:
    return tuple(_products())


def versions(product: str) -> tuple[Rulebook, ...]:
    """Oldest first."""
    found = _products().get(product.upper())
    if found is None:
        message = Phrase(
            "There is no product “%(product)s”. The products are: %(codes)s.",
            product=excerpt(product),
            codes=", ".join(product_codes()),
        )
        raise Refusal(message, field="product")
    return found


def rulebook_for(product: str, on: date) -> Rulebook:
    """The version in force that day. The earliest also covers the days before it (R17)."""
    books = versions(product)
    return next((book for book in reversed(books) if book.version <= on), books[0])
