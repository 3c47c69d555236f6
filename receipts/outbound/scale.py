"""Sharing what the scale showed among the lines of a load."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from receipts.outbound.models import LoadLine, OutboundLoad
from receipts.outbound.picking import Rows
from receipts.shares import shares_by
from rulebook.errors import Problem, refuse_if_any
from rulebook.numbers import percent_of
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.forms.selection import name_some
from warehouses.pieces.naming import key_in_code

ZERO = Decimal(0)
MOST_PACKAGING_PERCENT = Decimal(10)


def by_warrant(lines: Iterable[LoadLine]) -> dict[int, list[LoadLine]]:
    grouped = defaultdict(list)
    for line in lines:
        grouped[line.warrant_id].append(line)
    return grouped


def expected(book: Rulebook, line: LoadLine) -> Decimal:
    """A scale shows a bar's gross weight, not its fine weight."""
    return line.piece.gross if book.bullion and line.piece and line.piece.gross else line.weight


def goes_by_the_bar(book: Rulebook) -> bool:
    limits = (rule.scale_difference for rule in book.goods.weighing)
    return any(limit and limit.judged_per == "piece" for limit in limits)


def ticket_problems(book: Rulebook, load: OutboundLoad) -> Iterator[Problem]:
    yield from load.ticket_problems()
    weight, net = load.scale_weight, load.by_ticket
    if weight and net and net > 0 and not _fits_the_ticket(book, weight, net):
        yield Problem(Phrase("The ticket's net is %(net)s %(unit)s.", net=net, unit=book.unit), "weight")
    others = load.outbound.loads_gone.exclude(pk=load.pk)
    if load.ticket and (earlier := others.filter(ticket=load.ticket).first()):
        yield Problem(Phrase("This ticket is already on %(load)s.", load=earlier), "ticket")


def _fits_the_ticket(book: Rulebook, weight: Decimal, net: Decimal) -> bool:
    """Packaging can only add to the ticket. A tank's gauge is another instrument, and errs either way."""
    if book.liquid:
        return abs(weight - net) <= book.over_short_limit(net)
    return 0 <= net - weight <= percent_of(net, MOST_PACKAGING_PERCENT)


def put_on_the_scale(book: Rulebook, load: OutboundLoad, lines: Sequence[LoadLine], rows: Rows = ()) -> None:
    """Set each line's gap, from the load's one weight or from rows that cover everything on it, once."""
    if not rows:
        _share(book, lines, load.on_scale)
        return
    added = sum((row["weight"] for row in rows), ZERO)
    problems = list(_share_by_rows(book, lines, rows))
    if load.scale_weight not in (None, added):
        problems.append(Problem(Phrase("The rows add up to %(added)s.", added=added), "weight"))
    refuse_if_any(problems)
    load.scale_weight = added


def _share(book: Rulebook, lines: Sequence[LoadLine], scale: Decimal | None) -> None:
    """In proportion to what each may differ by: among the warrants first, so that rounding favours none."""
    if scale is None:
        for line in lines:
            line.gap = None
        return
    groups, evenly = list(by_warrant(lines).values()), goes_by_the_bar(book)
    sizes = [[Decimal(1) if evenly else line.weight for line in group] for group in groups]
    gap = scale - sum(expected(book, line) for line in lines)
    shares = shares_by(gap, [sum(own, ZERO) for own in sizes])
    for group, own, share in zip(groups, sizes, shares, strict=True):
        for line, part in zip(group, shares_by(share, own), strict=True):
            line.gap = part


def _share_by_rows(book: Rulebook, lines: Sequence[LoadLine], rows: Rows) -> Iterator[Problem]:
    named: dict[str | int, list[list[LoadLine]]] = defaultdict(list)
    for group in by_warrant(lines).values():
        named[group[0].warrant.number].append(group)
    for line in lines:
        if line.piece:
            named[line.piece.number].append([line])
            named[line.piece_id or line.taken_from_id or 0].append([line])
    times: Counter[int] = Counter()
    given = set()
    for place, row in enumerate(rows, 1):
        number = row["number"]
        fitting = named.get(number) or named.get(key_in_code(number) or number, [])
        if len(fitting) > 1:
            message = Phrase(
                "More than one piece is numbered %(which)s. Give the code on its label.", which=number
            )
            yield Problem(message, "weights", row=place)
        elif not fitting:
            message = Phrase("%(number)s does not name one warrant or piece of this load.", number=number)
            yield Problem(message, "weights", row=place)
        elif number in given:
            yield Problem(Phrase("%(number)s is given twice.", number=number), "weights", row=place)
        else:
            given.add(number)
            times.update(map(id, fitting[0]))
            _share(book, fitting[0], row["weight"])
    if uncovered := list(dict.fromkeys(line.warrant for line in lines if times[id(line)] != 1)):
        message = Phrase(
            "%(warrants)s: give either the warrant's weight or that of each piece.",
            warrants=name_some(uncovered),
        )
        yield Problem(message, "weights")
