"""The products, and which version of a product's rules holds on a day."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from hashlib import sha256
from pathlib import Path

from rulebook.errors import Refusal
from rulebook.fields import excerpt
from rulebook.loading import added_files, load_products
from rulebook.schema import Rulebook
from rulebook.text import Phrase

PRODUCTS_FOLDER = Path(__file__).parent / "products"

_load_once = cache(load_products)
_added_folder: Path | None = None
_added: dict[str, str] = {}


def _products() -> Mapping[str, tuple[Rulebook, ...]]:
    return _load_once(PRODUCTS_FOLDER, _added_folder)


def use_added_versions(folder: Path) -> None:
    """Follow an operator's versions too. A wrong file raises `RuleDataError` now, not at its first use."""
    global _added_folder, _added
    _added = {path.name: sha256(path.read_bytes()).hexdigest() for path in added_files(folder)}
    _added_folder = folder if _added else None
    _load_once.cache_clear()
    if _added:
        _products()


def added_versions() -> Mapping[str, str]:
    """The SHA-256 of each added file that this process follows, by its name."""
    return _added


def is_added(book: Rulebook) -> bool:
    return f"{book.code.lower()}-{book.version}.toml" in _added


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
