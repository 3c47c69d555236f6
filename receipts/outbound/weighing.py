"""Weights on the way out: which one counts, and whether it is within the limits (R12)."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.over_short import over_short_problems
from rulebook.schema import Rulebook
from rulebook.schema.base import for_origin
from rulebook.schema.weights import Weighing
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.forms.selection import name_some
from warehouses.pieces.models import Piece

ZERO = Decimal(0)
BY_SCALE = ("measured", "shore_tank", "inspector")
WITHOUT_SCALE = ("theoretical", "count")
Pieces = Mapping[int, Sequence[Piece]]


@dataclass(frozen=True)
class Load:
    """What went on the scale at once: a warrant's goods, or those of several."""

    warrants: Sequence[Warrant]
    scale: Decimal | None
    field: str
    by_piece: Sequence[tuple[Piece, Decimal]] = ()


def loads_of(
    warrants: Sequence[Warrant], pieces: Pieces, total: Decimal | None, rows: Sequence[Mapping[str, Any]]
) -> list[Load]:
    """Each row names a warrant or a piece. Together they must cover everything, once."""
    if not rows:
        return [Load(warrants, total, "weight")]
    known = Counter(warrant.number for warrant in warrants)
    known.update(piece.number for own in pieces.values() for piece in own)
    problems, scale = [], {}
    for line, row in enumerate(rows, 1):
        number = row["number"]
        if known[number] != 1:
            message = Phrase("%(number)s does not name one warrant or piece of this outbound.", number=number)
            problems.append(Problem(message, "weights", row=line))
        elif number in scale:
            problems.append(Problem(Phrase("%(number)s is given twice.", number=number), "weights", row=line))
        else:
            scale[number] = row["weight"]
    loads, uncovered = [], []
    for warrant in warrants:
        own = pieces.get(warrant.pk, ())
        by_piece = [(piece, scale[piece.number]) for piece in own if piece.number in scale]
        if warrant.number in scale and not by_piece:
            loads.append(Load([warrant], scale[warrant.number], "weights"))
        elif warrant.number not in scale and own and len(by_piece) == len(own):
            loads.append(Load([warrant], sum((weight for _, weight in by_piece), ZERO), "weights", by_piece))
        else:
            uncovered.append(warrant)
    if uncovered:
        message = Phrase(
            "%(warrants)s: give either the warrant's weight or that of each piece.",
            warrants=name_some(uncovered),
        )
        problems.append(Problem(message, "weights"))
    if total is not None and total != (added := sum(row["weight"] for row in rows)):
        problems.append(Problem(Phrase("The rows add up to %(added)s.", added=added), "weight"))
    refuse_if_any(problems)
    return loads


def rule_for(book: Rulebook, warrant: Warrant) -> Weighing:
    rule = for_origin(book.goods.weighing, warrant.origin)
    assert rule, "A rulebook covers both origins."
    return rule


def scale_problems(book: Rulebook, load: Load, pieces: Pieces) -> Iterator[Problem]:
    """Where the scale and the books differ by more than the scale difference."""
    rules = [rule_for(book, warrant) for warrant in load.warrants]
    if load.scale is None or not all(rule.scale_difference for rule in rules):
        return
    parts = [
        (item, booked, rule.scale_difference.limit(booked, book.unit))
        for warrant, rule in zip(load.warrants, rules, strict=True)
        if rule.scale_difference
        for item, booked in _as_booked(book, warrant, rule, pieces)
    ]
    scale = dict(load.by_piece)
    if all(item in scale for item, *_ in parts):
        judged = [(name_some([item]), scale[item], booked, limit) for item, booked, limit in parts]
    else:
        booked_in_all, limit_in_all = sum(part[1] for part in parts), sum(part[2] for part in parts)
        judged = [(name_some(load.warrants), load.scale, Decimal(booked_in_all), Decimal(limit_in_all))]
    for name, weighed, booked, limit in judged:
        if abs(weighed - booked) > limit:
            message = Phrase(
                "%(goods)s: the scale shows %(scale)s %(unit)s and the books %(booked)s. "
                "The scale difference is at most %(limit)s.",
                goods=name,
                scale=weighed,
                booked=booked,
                limit=limit,
                unit=book.unit,
            )
            yield Problem(message, load.field, book.cite(*rules))


def _as_booked(book: Rulebook, warrant: Warrant, rule: Weighing, pieces: Pieces) -> list[tuple[Any, Decimal]]:
    own = pieces.get(warrant.pk, ())
    if not (own and rule.scale_difference and rule.scale_difference.judged_per == "piece"):
        return [(warrant, warrant.weight)]
    # A scale shows a bar's gross weight, not its fine weight.
    return [(piece, piece.gross if book.bullion and piece.gross else piece.weight) for piece in own]


def weigh(book: Rulebook, loads: Sequence[Load], pieces: Pieces, *, accepted: bool) -> Working[Decimal]:
    """The weight that counts. `accepted`: the goods leave even if they are beyond the scale difference."""
    problems: list[Problem] = []
    by_books = by_scale = ZERO
    rules = []
    for load in loads:
        own_rules = [rule_for(book, warrant) for warrant in load.warrants]
        rules += own_rules
        ways = {rule.counts for rule in own_rules}
        if load.scale is None and not ways <= set(WITHOUT_SCALE):
            raise Refusal(Phrase("Give the scale weight."), field="weight", citation=book.cite(*own_rules))
        beyond = list(scale_problems(book, load, pieces))
        measured = not book.bullion and ways <= set(BY_SCALE)
        if not (accepted or measured):
            problems += beyond
        # Bullion was settled at the shipping notice: a difference is for an objection.
        if load.scale is not None and (measured or (beyond and accepted and not book.bullion)):
            by_scale += load.scale
            problems += _over_short_problems(book, load, load.scale)
        else:
            by_books += sum(warrant.weight for warrant in load.warrants)
    refuse_if_any(problems)
    return Working(
        by_books + by_scale,
        Phrase("weight that counts as booked + weight that counts as measured"),
        (
            (Phrase("As booked (%(unit)s)", unit=book.unit), by_books),
            (Phrase("As measured (%(unit)s)", unit=book.unit), by_scale),
        ),
        book.cite(*rules),
    )


def _over_short_problems(book: Rulebook, load: Load, weight: Decimal) -> Iterator[Problem]:
    """A load of both origins is held to the tighter limit."""
    standard = sum((warrant.quantity for warrant in load.warrants), ZERO)
    origin = min(
        {one.origin for one in load.warrants}, key=lambda name: book.over_short_limit(standard, name)
    )
    for found in over_short_problems(book, standard, weight, origin):
        message = Phrase("%(goods)s: %(problem)s", goods=name_some(load.warrants), problem=found.message)
        yield Problem(message, load.field, found.citation)
