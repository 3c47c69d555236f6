"""The rules that a list gives too little to compute. Staff must check those by hand, and sign for them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from rulebook.errors import Problem
from rulebook.intake.labels import LABELS
from rulebook.intake.likeness import DIMENSIONS
from rulebook.intake.named_forms import allowed_forms, states_form
from rulebook.intake.named_grades import allowed_grades
from rulebook.intake.piece_checks import PIECES, bands_in_words, piece_weight_problem
from rulebook.intake.records import ListedPiece
from rulebook.intake.terms import Terms
from rulebook.numbers import convert
from rulebook.schema import for_origin
from rulebook.schema.weights import PieceWeight
from rulebook.text import Phrase, plain
from rulebook.working import Citation

# No rulebook gives a figure for either.
MOST_UNEVEN = Decimal("1.5")
HEAVIEST_ROLL_IN_TONNES = Decimal(2)
SIMILAR_WEIGHTS = "similar_weights"

Pieces = Sequence[ListedPiece]


@dataclass(frozen=True)
class HandCheck:
    """`text` states the passing case. `doubts` gives the pieces for which the list cannot show it."""

    key: str
    text: Phrase
    citation: Citation
    field: str
    doubts: Callable[[Pieces], Iterable[ListedPiece]]


def hand_checks(terms: Terms) -> list[HandCheck]:
    """Every one that a list of such goods could leave open."""
    kinds = (_grade, _form, _likeness, _similar_weights, _dimensions, _piece_weights, _scale, _piece_count)
    return [check for kind in kinds for check in kind(terms)]


def left_open(terms: Terms, pieces: Pieces) -> dict[str, Problem]:
    """By the key of each check that these pieces need, a note that says where and why."""
    notes = {}
    for check in hand_checks(terms):
        if rows := [piece.row for piece in check.doubts(pieces)]:
            message = Phrase(
                "To be checked by hand and signed for, as the list does not show it (pieces: %(count)s): "
                "%(check)s.",
                count=len(rows),
                check=check.text,
            )
            row = None if len(rows) == len(pieces) else min(rows)
            notes[check.key] = Problem(message, check.field, check.citation, row)
    return notes


def _each(is_in_doubt: Callable[[ListedPiece], object]) -> Callable[[Pieces], Iterable[ListedPiece]]:
    return partial(filter, is_in_doubt)


def _grade(terms: Terms) -> Iterator[HandCheck]:
    book = terms.book
    if rule := book.goods.grades:
        allowed = allowed_grades(book, terms.consignment.origin)
        text = Phrase("The goods are of one grade among: %(allowed)s", allowed=allowed)
        key = "imported_grade" if rule.of(terms.consignment.origin) != rule.names else "named_grade"
        yield HandCheck(key, text, book.cite(rule), "grade", _each(lambda piece: not piece.grade))


def _form(terms: Terms) -> Iterator[HandCheck]:
    book = terms.book
    if forms := book.goods.forms:
        text = Phrase("The goods come in one form among: %(allowed)s", allowed=allowed_forms(book))
        doubts = _each(lambda piece: not states_form(book, f"{piece.form} {piece.besides_form}"))
        yield HandCheck("named_form", text, book.cite(*forms), "form", doubts)


def _likeness(terms: Terms) -> Iterator[HandCheck]:
    book, rule = terms.book, terms.likeness.rule
    # The register vouches for a brand, a bar's weight tells its shape, and a named grade has its own check.
    settled = {
        *(("producer", "brand") if for_origin(book.goods.brands, terms.consignment.origin) else ()),
        *(("shape",) if book.bullion else ()),
        *(("grade",) if book.goods.grades else ()),
    }
    of_forms = (name for form in book.goods.forms for name in form.also_alike)
    for name in dict.fromkeys((*(rule.attributes if rule else ()), *of_forms)):
        if name not in settled:
            text = Phrase("The goods all have the same %(what)s", what=LABELS[name])
            if name == "pieces_per_bundle":
                text = Phrase("Every bundle has the same number of ingots")
            doubts = _each(partial(_is_unstated, terms, name))
            yield HandCheck(f"alike_{name}", text, book.cite(rule), name, doubts)


def _is_unstated(terms: Terms, name: str, piece: ListedPiece) -> bool:
    likeness = terms.likeness
    form = likeness.form_of(piece)
    if name not in likeness.names and not (form and name in form.also_alike):
        return False
    if name == "packaging" and terms.standard_count(piece):
        return False
    return not (likeness.dimension(piece, name) if name in DIMENSIONS else likeness.value(piece, name))


def _similar_weights(terms: Terms) -> Iterator[HandCheck]:
    rules = [rule for rule in (terms.likeness.rule, *terms.book.goods.forms) if rule]
    if asking := [rule for rule in rules if rule.similar_piece_weights]:
        text = Phrase("The bundles that share a warrant are of similar weight")
        doubts = partial(uneven, terms)
        yield HandCheck(SIMILAR_WEIGHTS, text, terms.book.cite(*asking), "label_weight", doubts)


def uneven(terms: Terms, pieces: Iterable[ListedPiece]) -> Iterator[ListedPiece]:
    """The bundles that could share a warrant with a far lighter or heavier one."""
    likeness, kinds = terms.likeness, defaultdict(list)
    for piece in pieces:
        rules = likeness.rule, likeness.form_of(piece)
        if piece.label_weight and any(rule and rule.similar_piece_weights for rule in rules):
            kinds[terms.kind(piece)].append((piece.label_weight, piece))
    for alike in kinds.values():
        lightest, heaviest = min(weight for weight, _ in alike), max(weight for weight, _ in alike)
        for weight, piece in alike:
            if weight > lightest * MOST_UNEVEN or heaviest > weight * MOST_UNEVEN:
                yield piece


def _dimensions(terms: Terms) -> Iterator[HandCheck]:
    for rule in terms.book.goods.dimensions:
        allowed = bands_in_words(rule.allowed)
        text = Phrase(
            "The %(what)s is %(allowed)s %(unit)s", what=LABELS[rule.of], allowed=allowed, unit=rule.unit
        )
        doubts = _each(partial(_is_unmeasured, terms, rule.of))
        yield HandCheck(f"lawful_{rule.of}", text, terms.book.cite(rule), "size", doubts)


def _is_unmeasured(terms: Terms, name: str, piece: ListedPiece) -> bool:
    return terms.likeness.dimension(piece, name) is None


def _piece_weights(terms: Terms) -> Iterator[HandCheck]:
    for rule in terms.piece_weights:
        words = {"piece": PIECES[rule.piece], "allowed": bands_in_words(rule.allowed), "unit": rule.unit}
        # One signature may cover trucks of both origins, whose limits differ.
        key = f"{'imported_' * ('domestic' not in rule.origins)}{rule.piece}_weight"
        if rule.others_by_approval:
            text = Phrase(
                "Each %(piece)s holds %(allowed)s %(unit)s, or the exchange has approved its packaging",
                **words,
            )
            doubts = _each(partial(_is_unusual, terms, rule))
            yield HandCheck(key, text, terms.book.cite(rule), "label_weight", doubts)
        elif rule.piece == "ingot":
            text = Phrase("Each %(piece)s weighs %(allowed)s %(unit)s", **words)
            doubts = _each(lambda piece: not piece.pieces_per_bundle)
            yield HandCheck(key, text, terms.book.cite(rule), "pieces_per_bundle", doubts)


def _is_unusual(terms: Terms, rule: PieceWeight, piece: ListedPiece) -> bool:
    return piece_weight_problem(terms, rule, piece) is not None


def _scale(terms: Terms) -> Iterator[HandCheck]:
    """Where every piece must be weighed, one that was not is a problem, except in a forecast."""
    rule, scale = terms.weighing, terms.weighing.scale_difference
    if scale is None or (rule.every_piece_reweighed and not terms.consignment.forecast):
        return
    limit = f"{plain(scale.percent)}%" if scale.percent else f"{plain(scale.grams_per_piece or Decimal(0))} g"
    text = Phrase("The goods were weighed, and the scale is within ± %(limit)s of their labels", limit=limit)
    doubts = _each(
        lambda piece: not (piece.label_weight and piece.measured_weight) and not terms.standard_count(piece)
    )
    yield HandCheck("scale_difference", text, terms.book.cite(rule), "measured_weight", doubts)


def _piece_count(terms: Terms) -> Iterator[HandCheck]:
    book = terms.book
    if rule := book.goods.states_piece_count:
        most = convert(HEAVIEST_ROLL_IN_TONNES, "t", book.unit)
        text = Phrase("Each row of the list that gives no count is one roll")
        doubts = _each(lambda piece: not piece.count and (piece.label_weight or 0) > most)
        yield HandCheck("piece_count", text, book.cite(rule), "count", doubts)
