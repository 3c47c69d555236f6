"""What can be wrong with one piece, whatever it is grouped with."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain

from rulebook.errors import Problem
from rulebook.fields import excerpt
from rulebook.gold import bar_problems
from rulebook.intake.labels import LABELS
from rulebook.intake.likeness import Likeness
from rulebook.intake.named_forms import form_problems
from rulebook.intake.named_grades import grade_problems
from rulebook.intake.records import ListedPiece
from rulebook.intake.sizes.described import ingot_kilograms
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import (
    bar_of,
    counted_weight,
    gross_weight,
    label_and_gap,
    rounded,
    scale_percent,
)
from rulebook.numbers import convert, percent_of
from rulebook.schema import Rulebook
from rulebook.schema.weights import Band, PieceWeight
from rulebook.text import Phrase, plain

PIECES = {
    "bundle": Phrase("bundle"),
    "ingot": Phrase("ingot"),
    "bag": Phrase("bag"),
    "bar": Phrase("bar"),
    "bale": Phrase("bale"),
}
FIGURES = {
    "label_weight": Phrase("label weight"),
    "measured_weight": Phrase("measured weight"),
    "count": Phrase("count"),
    "pieces_per_bundle": LABELS["pieces_per_bundle"],
    "purity": Phrase("purity"),
    "air_dry_percent": Phrase("air-dry percentage"),
}
LARGEST_FIGURE = 10_000_000
_NO_INGOT = re.compile(r"[棒杆]|\b(?:billet|rod)s?\b", re.IGNORECASE)
# What a platform scale cannot tell apart, so that a bale weighed by itself is not held to a few grams.
SCALE_STEP_IN_KG = Decimal("0.2")


def figure_problems(piece: ListedPiece) -> list[Problem]:
    return [
        Problem(
            Phrase("The %(figure)s must be above 0 and at most %(most)s.", figure=label, most=LARGEST_FIGURE),
            name,
            row=piece.row,
        )
        for name, label in FIGURES.items()
        if (figure := getattr(piece, name)) is not None and not 0 < figure <= LARGEST_FIGURE
    ]


def piece_problems(terms: Terms, piece: ListedPiece) -> list[Problem]:
    weights = figure_problems(piece) or list(_missing_weights(terms, piece)) or _weights(terms, piece)
    described = grade_and_form_problems(terms.book, terms.consignment.origin, piece)
    sizes = dimension_problems(terms.book, terms.likeness, piece)
    found = chain(weights, _dates(terms, piece), sizes, described)
    return [replace(problem, row=piece.row) for problem in found]


def grade_and_form_problems(book: Rulebook, origin: str, piece: ListedPiece) -> Iterator[Problem]:
    if book.goods.grades:
        yield from grade_problems(book, piece.grade, origin, piece.besides_grade)
    if book.goods.forms:
        yield from form_problems(book, piece.form, piece.besides_form)


def _missing_weights(terms: Terms, piece: ListedPiece) -> Iterator[Problem]:
    book, rule, consignment = terms.book, terms.weighing, terms.consignment
    if terms.standard_count(piece):
        return
    if gross_weight(book, consignment, piece) is None:
        yield Problem(Phrase("The label weight is missing."), "label_weight", book.cite(rule))
    elif book.bullion and bar_of(book, consignment, piece) is None:
        yield Problem(Phrase("The purity is missing."), "purity", book.cite(book.bullion.fine_weight))
    needs_scale = rule.counts == "measured" or rule.every_piece_reweighed
    if needs_scale and piece.measured_weight is None and not consignment.forecast:
        message = Phrase("The measured weight is missing: the warehouse must weigh these goods.")
        yield Problem(message, "measured_weight", book.cite(rule))


def _weights(terms: Terms, piece: ListedPiece) -> Iterator[Problem]:
    book, weighing = terms.book, terms.weighing
    scale = weighing.scale_difference
    if scale and scale.judged_per == "piece":
        label, gap = label_and_gap(piece)
        if abs(gap) > scale.limit(label, book.unit):
            message = Phrase(
                "The scale differs from the label by %(gap)s g; the limit is ± %(limit)s g a bar.",
                gap=convert(gap, book.unit, "g"),
                limit=scale.grams_per_piece,
            )
            yield Problem(message, "measured_weight", book.cite(weighing))
    if book.bullion and (bar := bar_of(book, terms.consignment, piece)):
        found = list(bar_problems(book, bar))
        if not found and piece.measured_weight and piece.measured_weight < bar.nominal <= bar.gross:
            # A bar that counts as its nominal weight must reach it on the scale as well.
            rule = next(rule for rule in book.bullion.bars if rule.nominal == bar.nominal)
            found = (
                list(bar_problems(book, replace(bar, gross=piece.measured_weight))) * rule.counts_as_nominal
            )
        yield from found
        return
    if terms.standard_count(piece) is None:
        found = [
            problem
            for rule in terms.piece_weights
            if not rule.others_by_approval and (problem := piece_weight_problem(terms, rule, piece))
        ]
        if found:
            yield from found
            return
    weight = counted_weight(book, terms.consignment, piece)
    yield from _miscounted(terms, piece, weight)
    if not 0 < weight <= terms.heaviest:
        message = Phrase(
            "The piece weighs %(weight)s %(unit)s, and a whole warrant at most %(most)s %(unit)s. "
            "Check the unit, or give the count of bags or bales.",
            weight=weight,
            most=terms.heaviest,
            unit=book.unit,
        )
        yield Problem(message, "label_weight", book.cite(book.warrant, book.over_short))


def _miscounted(terms: Terms, piece: ListedPiece, by_count: Decimal) -> Iterator[Problem]:
    """Standard bales go by count, so a scale that disagrees shows that the count or the bales are wrong."""
    book, count = terms.book, terms.standard_count(piece)
    if not (count and piece.measured_weight):
        return
    limit = max(
        percent_of(by_count, scale_percent(terms.weighing)), convert(SCALE_STEP_IN_KG, "kg", book.unit)
    )
    if abs(piece.measured_weight - by_count) > limit:
        message = Phrase(
            "%(count)s standard bales count as %(weight)s %(unit)s, but the scale shows %(scale)s %(unit)s. "
            "Count and weigh them again.",
            count=count,
            weight=by_count,
            scale=piece.measured_weight,
            unit=book.unit,
        )
        yield Problem(message, "measured_weight", book.cite(terms.weighing))


def piece_weight_problem(terms: Terms, rule: PieceWeight, piece: ListedPiece) -> Problem | None:
    book = terms.book
    weight = (piece.label_weight or piece.measured_weight or Decimal(0)) / (piece.count or 1)
    field = "label_weight"
    if rule.piece == "ingot":
        described = f"{piece.shape} {piece.size}".strip()
        if _NO_INGOT.search(described):
            message = Phrase("Goods described as “%(form)s” are not ingots.", form=excerpt(described))
            return Problem(message, "size", book.cite(rule), piece.row)
        # A size such as 40kg锭 can rule ingots out. It cannot vouch for them, so the check by hand stays.
        kilograms = ingot_kilograms(described)
        if kilograms is not None and not rule.allows(kilograms, "kg"):
            weight, field = convert(kilograms, "kg", book.unit), "size"
        elif piece.pieces_per_bundle:
            weight /= piece.pieces_per_bundle
        else:
            return None
    if rule.allows(weight, book.unit):
        return None
    message = Phrase(
        "Each %(piece)s weighs %(weight)s %(unit)s; the rulebook allows %(allowed)s %(unit)s.",
        piece=PIECES[rule.piece],
        weight=rounded(convert(weight, book.unit, rule.unit)),
        allowed=bands_in_words(rule.allowed),
        unit=rule.unit,
    )
    return Problem(message, field, book.cite(rule), piece.row)


def _dates(terms: Terms, piece: ListedPiece) -> Iterator[Problem]:
    arrival = terms.consignment.arrived_on
    for name, day in (("produced_on", piece.produced_on), ("imported_on", piece.imported_on)):
        if day and day > arrival:
            message = Phrase(
                "The date %(day)s is after the arrival on %(arrival)s.", day=day, arrival=arrival
            )
            yield Problem(message, name)
    if piece.produced_on and piece.imported_on and piece.imported_on < piece.produced_on <= arrival:
        yield Problem(Phrase("The production date is after the import date."), "produced_on")
    too_old = terms.age_problems(terms.goods_date(piece))
    yield from too_old
    if terms.span and not too_old and terms.span_date(piece) is None:
        yield Problem(Phrase("The production date is missing."), "produced_on", terms.book.cite(terms.span))


def dimension_problems(book: Rulebook, likeness: Likeness, piece: ListedPiece) -> Iterator[Problem]:
    for rule in book.goods.dimensions:
        figure = likeness.dimension(piece, rule.of)
        if figure is not None and not any(band.holds(figure) for band in rule.allowed):
            message = Phrase(
                "The %(dimension)s is %(figure)s %(unit)s; the rulebook allows %(allowed)s %(unit)s.",
                dimension=LABELS[rule.of],
                figure=figure,
                allowed=bands_in_words(rule.allowed),
                unit=rule.unit,
            )
            yield Problem(message, "size", book.cite(rule))


def bands_in_words(bands: Sequence[Band]) -> str:
    return ", ".join(map(_band, bands))


def _band(band: Band) -> str:
    if band.nominal is not None:
        return plain(band.nominal) + (f" ± {plain(band.tolerance)}" if band.tolerance else "")
    if band.maximum is None:
        return f"≥ {plain(band.lowest)}"
    return f"{plain(band.minimum)}–{plain(band.maximum)}" if band.minimum else f"≤ {plain(band.maximum)}"
