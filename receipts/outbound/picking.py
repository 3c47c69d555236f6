"""From what a clerk names to the lines of a load. Nothing here is saved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from receipts.outbound.models import LoadLine, Outbound
from receipts.pieces.models import WarrantPiece
from receipts.shares import shares_by
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.db.reading import among
from toolkit.forms.selection import name_some
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import find_pieces, key_in_code, names_in_the_yard

Rows = Sequence[Mapping[str, Any]]


def still_here(outbound: Outbound) -> QuerySet[WarrantPiece]:
    return WarrantPiece.objects.filter(warrant__claim_key=outbound.number, bound=True, piece__in_stock=True)


def without_pieces(outbound: Outbound) -> QuerySet[Warrant]:
    """Those in tanks, and those that were moved in with no packing list."""
    return outbound.held.exclude(Exists(WarrantPiece.objects.filter(warrant=OuterRef("pk"))))


class Yard:
    """What is still to leave under an outbound's locked warrants."""

    def __init__(self, outbound: Outbound, held: Sequence[Warrant]) -> None:
        self.outbound, self.held = outbound, {warrant.pk: warrant for warrant in held}
        self.by_number = {warrant.number: warrant for warrant in held}
        self.in_bulk = set(without_pieces(outbound).values_list("pk", flat=True))

    def everything(self) -> list[LoadLine]:
        return self._whole(list(self.held.values()))

    def pick(self, names: Sequence[str], parts: Rows = (), *, field: str = "pieces") -> list[LoadLine]:
        """A name is a piece's, or a warrant's for all that is left of it. A part is so much of one."""
        lines = self._whole([self.by_number[name] for name in names if name in self.by_number])
        lines += self._lines_of(self._find([name for name in names if name not in self.by_number], field))
        lines += self._parts(parts)
        seen, twice = set(), []
        for line in lines:
            if (key := (line.warrant_id, line.piece_id or line.taken_from_id)) in seen:
                twice.append(line)
            seen.add(key)
        if twice:
            raise Refusal(Phrase("Named twice: %(which)s.", which=name_some(twice)), field=field)
        return lines

    def draw(self, weight: Decimal | None) -> list[LoadLine]:
        """So much of the warrants that list no pieces, the part-loaded first. None takes all of them."""
        lines = []
        for warrant in sorted(map(self.held.__getitem__, self.in_bulk), key=lambda w: (not w.loaded, w.pk)):
            taken = warrant.weight - warrant.loaded
            if weight is not None:
                taken = min(taken, weight)
                weight -= taken
            if taken:
                lines.append(LoadLine(warrant=warrant, weight=taken))
        return lines

    def _whole(self, warrants: Sequence[Warrant]) -> list[LoadLine]:
        if not warrants:
            return []
        links = still_here(self.outbound).filter(warrant__in=warrants).select_related("piece")
        return [
            *(self._line(link.warrant_id, link.piece) for link in links.order_by("piece")),
            *(LoadLine(warrant=w, weight=w.weight - w.loaded) for w in warrants if w.pk in self.in_bulk),
        ]

    def _line(self, warrant_id: int, piece: Piece) -> LoadLine:
        return LoadLine(warrant=self.held[warrant_id], piece=piece, weight=piece.weight)

    def _lines_of(self, pieces: Sequence[Piece]) -> list[LoadLine]:
        under = dict(still_here(self.outbound).filter(piece__in=pieces).values_list("piece", "warrant"))
        return [self._line(under[piece.pk], piece) for piece in pieces]

    def _find(self, names: Sequence[str], field: str) -> list[Piece]:
        if not names:
            return []
        here = Piece.objects.filter(pk__in=still_here(self.outbound).values("piece"))
        try:
            return find_pieces(names, here, field=field)
        except Refusal as refusal:
            refusal.problems += self._already_gone(names, field)
            raise

    def _already_gone(self, names: Iterable[str], field: str) -> Iterator[Problem]:
        words = sorted({word for name in names for word in (name, *name.split())})
        named = among("piece__number", words) | Q(piece__in=[key for key in map(key_in_code, words) if key])
        gone = LoadLine.objects.filter(named, load__outbound=self.outbound, taken_from=None)
        for line in gone.select_related("piece", "load").order_by("pk")[:5]:
            message = Phrase(
                "%(piece)s left on %(day)s, on %(vehicle)s (%(load)s).",
                piece=names_in_the_yard([line.piece])[0] if line.piece else "",
                day=line.load.day,
                vehicle=line.load.vehicle,
                load=line.load,
            )
            yield Problem(message, field)

    def _parts(self, rows: Rows) -> list[LoadLine]:
        names = [row["number"] for row in rows if row["number"] not in self.by_number]
        found = self._lines_of(self._find(names, "parts")) if names else []
        if len(found) != len(names):
            raise Refusal(Phrase("Give one number a row."), field="parts")
        whole, lines, problems = iter(found), [], []
        for place, row in enumerate(rows, 1):
            warrant, count, weight = self.by_number.get(row["number"]), row.get("count"), row.get("weight")
            line = next(whole) if warrant is None else None
            if line and line.piece and not weight and 0 < (count or 0) <= line.piece.count:
                lines.append(_some_of(line, line.piece, row["count"]))
            elif line and line.piece:
                message = Phrase(
                    "%(piece)s: give a count of 1 to %(most)s, and no weight.",
                    piece=line.piece,
                    most=line.piece.count,
                )
                problems.append(Problem(message, "parts", row=place))
            elif warrant and warrant.pk in self.in_bulk:
                if not count and 0 < (weight or 0) <= warrant.weight - warrant.loaded:
                    lines.append(LoadLine(warrant=warrant, weight=weight))
                else:
                    message = Phrase(
                        "%(warrant)s: give a weight of at most %(most)s, and no count.",
                        warrant=warrant,
                        most=warrant.weight - warrant.loaded,
                    )
                    problems.append(Problem(message, "parts", row=place))
            else:
                message = Phrase("%(warrant)s lists its pieces. Name those.", warrant=warrant)
                problems.append(Problem(message, "parts", row=place))
        refuse_if_any(problems)
        return lines


def _some_of(whole: LoadLine, row: Piece, count: int) -> LoadLine:
    """The bags that leave become a piece of their own, so that what stays in stock is always whole pieces."""
    if count == row.count:
        return whole
    part, split = copy(row), [Decimal(count), Decimal(row.count - count)]
    part.pk, part._state.adding = None, True
    part.count, part.weight = count, shares_by(row.weight, split)[0]
    part.gross = row.gross and shares_by(row.gross, split)[0]
    return LoadLine(warrant=whole.warrant, piece=part, taken_from=row, weight=part.weight)
