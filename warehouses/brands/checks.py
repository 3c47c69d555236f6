"""Goods, put to the register of brands."""

from datetime import date

from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.schema.base import for_origin
from rulebook.text import Phrase
from toolkit.wording import as_phrase
from warehouses.brands.models import Brand, Standing, spelling

_UNLISTED = Phrase("“%(brand)s” is not on the exchange's list of %(product)s brands on %(day)s.").template
_BARRED = Phrase(
    "%(brand)s has been “%(standing)s” since %(day)s, so these goods can make no warrant."
).template


def is_from_register(message: Phrase) -> bool:
    """Whether a change in the register could end this problem."""
    return message.template in (_UNLISTED, _BARRED)


def find_brand(product: str, producer: str, brand: str) -> Brand | None:
    return Brand.objects.filter(product=product, spelling=spelling(producer, brand)).first()


def brand_problems(book: Rulebook, origin: str, producer: str, brand: str, day: date) -> list[Problem]:
    """Why goods of this brand can make no warrant on that day."""
    rule = for_origin(book.goods.brands, origin)
    if rule is None:
        return []
    if not producer:
        message = Phrase("Give the producer and brand: they must be on the exchange's list.")
        return [Problem(message, "producer", book.cite(rule))]
    found = find_brand(book.code, producer, brand)
    listing = found.listing_on(day) if found else None
    if listing is None:
        message = Phrase(_UNLISTED, brand=f"{producer} {brand}".strip(), product=book.code, day=day)
    elif listing.standing not in rule.lists:
        standing = as_phrase(Standing(listing.standing).label)
        message = Phrase(_BARRED, brand=str(found), standing=standing, day=listing.effective_from)
    else:
        return []
    return [Problem(message, "brand", book.cite(rule))]
