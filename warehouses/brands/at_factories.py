"""A factory's goods, put to the register. It may name only the producer, or only the brand."""

from datetime import date

from rulebook.errors import Problem
from rulebook.schema import Rulebook, for_origin
from rulebook.text import Phrase
from toolkit.wording import as_phrase
from warehouses.brands.checks import brand_problems
from warehouses.brands.models import Brand, Listing, Standing, spelling


def factory_brand_problems(
    book: Rulebook, origin: str, producer: str, brand: str, day: date
) -> list[Problem]:
    """None if the names fit any brand that the factory may ship on that day. No name fits them all."""
    if not (producer or brand):
        standings = _standings(book.code, day)
        # An exchange that has listed nothing yet has struck nothing off.
        return _none_lawful(book, origin, standings, day) if standings else []
    found = [_problems_of(book, origin, one, day) for one in _brands_named(book.code, producer, brand)]
    if found:
        return min(found, key=len)
    if (rule := for_origin(book.goods.brands, origin)) is None:
        return []
    message = Phrase(
        "“%(brand)s” is not on the exchange's list of %(product)s brands on %(day)s.",
        brand=f"{producer} {brand}".strip(),
        product=book.code,
        day=day,
    )
    return [Problem(message, "brand" if brand else "producer", book.cite(rule))]


def no_lawful_brand(book: Rulebook, origin: str, day: date) -> list[Problem]:
    """Also where the list is empty."""
    return _none_lawful(book, origin, _standings(book.code, day), day)


def _standings(product: str, day: date) -> set[str]:
    begun = Listing.objects.filter(brand__product=product, effective_from__lte=day)
    return set(dict(begun.order_by("effective_from").values_list("brand", "standing")).values())


def _none_lawful(book: Rulebook, origin: str, standings: set[str], day: date) -> list[Problem]:
    if (rule := for_origin(book.goods.brands, origin)) is None:
        return []
    lawful = [Standing.REGISTERED] if book.require_factory().registered_goods_only else rule.lists
    if standings.intersection(lawful):
        return []
    message = Phrase(
        "The exchange's list has no brand of %(product)s that a factory may deliver on %(day)s.",
        product=book.code,
        day=day,
    )
    return [Problem(message, "brand", book.cite(rule))]


def _brands_named(product: str, producer: str, brand: str) -> list[Brand]:
    listed = Brand.objects.filter(product=product).order_by("pk")
    if producer and brand:
        return list(listed.filter(spelling=spelling(producer, brand)))
    if producer:
        return list(listed.filter(spelling__startswith=spelling(producer, "")))
    return list(listed.filter(spelling__endswith=spelling("", brand)))


def _problems_of(book: Rulebook, origin: str, brand: Brand, day: date) -> list[Problem]:
    if problems := brand_problems(book, origin, brand.producer, brand.name, day):
        return problems
    rule = book.require_factory().registered_goods_only
    if rule and (listing := brand.listing_on(day)) and listing.standing != Standing.REGISTERED:
        message = Phrase(
            "%(brand)s is only “%(standing)s”. A factory must ship registered goods.",
            brand=str(brand),
            standing=as_phrase(Standing(listing.standing).label),
        )
        return [Problem(message, "brand", book.cite(rule))]
    return []
