"""Descriptions that no lawful goods can have. The texts list no sizes, and allow other packaging."""

import re
from collections.abc import Iterator
from decimal import Decimal

from rulebook.errors import Problem
from rulebook.intake import ListedPiece
from rulebook.intake.labels import LABELS
from rulebook.intake.likeness import Likeness
from rulebook.intake.sizes.described import description
from rulebook.numbers import convert
from rulebook.schema import Rulebook
from rulebook.schema.base import all_for_origin
from rulebook.text import Phrase, plain

STEPS_IN_MM = {"diameter": Decimal("0.5"), "thickness": Decimal("0.01")}
LARGEST_IN_MM = 100
_IN_BULK = re.compile(r"散装|散货|裸装|无包装|(?:in)?bulk|loose")


def size_problems(book: Rulebook, origin: str, goods: ListedPiece) -> Iterator[Problem]:
    likeness = Likeness(book, origin)
    for name in (name for name in STEPS_IN_MM if name in likeness.names):
        figure, step = likeness.dimension(goods, name), STEPS_IN_MM[name]
        if figure is None and goods.size and likeness.dimension(goods, "width") is None:
            message = Phrase("Give the size in figures, such as 2.0×1219 切边.")
            yield Problem(message, "size", book.cite(likeness.rule))
        elif figure is not None and (figure > LARGEST_IN_MM or figure % step):
            message = Phrase(
                "%(figure)s mm is no nominal %(dimension)s. Give the one on the label: a multiple of "
                "%(step)s mm, up to %(most)s mm.",
                figure=plain(figure),
                dimension=LABELS[name],
                step=plain(step),
                most=LARGEST_IN_MM,
            )
            yield Problem(message, "size", book.cite(likeness.rule))


def packaging_problems(book: Rulebook, origin: str, packaging: str, weight: Decimal) -> Iterator[Problem]:
    words = description(packaging).split()
    for rule in (rule for rule in all_for_origin(book.goods.piece_weights, origin) if rule.piece == "bag"):
        if any(map(_IN_BULK.fullmatch, words)):
            yield Problem(Phrase("These goods must be packed, not in bulk."), "packaging", book.cite(rule))
        for bag in (band.nominal for band in rule.allowed if band.nominal and not band.tolerance):
            is_stated = f"{plain(convert(bag, rule.unit, 'g'))}g" in words
            if is_stated and convert(weight, book.unit, rule.unit) % bag:
                message = Phrase(
                    "%(weight)s t is no whole number of bags of %(bag)s %(unit)s. Give the labels' weight.",
                    weight=plain(weight),
                    bag=plain(bag),
                    unit=rule.unit,
                )
                yield Problem(message, "quantity", book.cite(rule))
