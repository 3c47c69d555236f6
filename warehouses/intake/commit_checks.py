"""What keeps a packing list, or some of its pieces, from going into stock."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rulebook.errors import Problem, refuse_if_any
from rulebook.intake.list_checks import repeated_numbers
from rulebook.text import Phrase
from toolkit.forms.selection import name_some
from warehouses.intake.models import Arrival, Finding
from warehouses.intake.preview import Member
from warehouses.pieces.stock import already_in_stock

MOST_SHOWN = 200


def refuse(*problems: Problem) -> None:
    more = len(problems) - MOST_SHOWN
    rest = [Problem(Phrase("And %(count)s more problems.", count=more))] if more > 0 else []
    refuse_if_any(replace(problem, field=None) for problem in (*problems[:MOST_SHOWN], *rest))


def list_problems(arrival: Arrival, *, is_decided: bool) -> Iterator[Problem]:
    if not is_decided and arrival.findings.filter(kind=Finding.Kind.PIECE).exists():
        yield Problem(
            Phrase(
                "Some pieces have a problem. Correct the list, or choose to leave them out "
                "or to keep them as undeliverable."
            )
        )
    for finding in arrival.findings.filter(kind__in=(Finding.Kind.FILE, Finding.Kind.GROUP)).order_by("pk"):
        message = finding.message
        if finding.position:
            message = Phrase(
                "Proposed warrant %(number)s: %(problem)s", number=finding.position, problem=message
            )
        yield Problem(message, None, finding.citation, finding.row)


def sort_out(arrival: Arrival, listed: Sequence[Member]) -> tuple[list[Member], list[Member]]:
    """The faulty pieces that can go on the books, and those with no weight or no number of their own."""
    faulty = [member for member in listed if member[0].faulty]
    repeated = {id(piece) for piece, _problem in repeated_numbers([piece for _row, piece in listed])}
    stocked = {problem.row for problem in stock_problems(arrival, faulty)}
    kept: list[Member] = []
    unbookable: list[Member] = []
    for row, piece in faulty:
        row.weight = row.weight or piece.label_weight or piece.measured_weight
        is_known = row.weight and row.weight > 0 and id(piece) not in repeated and piece.row not in stocked
        (kept if is_known else unbookable).append((row, piece))
    return kept, unbookable


def cannot_keep(unbookable: Sequence[Member]) -> Iterator[Problem]:
    if unbookable:
        yield Problem(
            Phrase(
                "These have no weight, are listed twice or are already in stock, and so cannot be kept: "
                "%(which)s. Correct them, or also choose to leave them out.",
                which=name_some([row for row, _piece in unbookable]),
            )
        )


def stock_problems(arrival: Arrival, members: Sequence[Member]) -> Iterator[Problem]:
    return already_in_stock(arrival.product, [piece for _row, piece in members], arrival.facility)
