"""Whether a total is borne out, in a time that does not grow with the number of totals."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import accumulate


class RunningSum:
    """Of figures by their lines, in that order. A section may end at each of `bounds`, and at either end."""

    def __init__(self, figures: Sequence[tuple[int, Decimal]], bounds: Iterable[int]) -> None:
        self._lines = [line for line, _ in figures]
        self._running = list(accumulate((figure for _, figure in figures), initial=Decimal(0)))
        self._bounds = sorted({0, len(figures), *map(self._index, bounds)})
        self._first_with = {self._running[bound]: bound for bound in reversed(self._bounds)}
        self._last_with = {self._running[bound]: bound for bound in self._bounds}
        self.whole = self._running[-1]

    def _index(self, line: int) -> int:
        return bisect_right(self._lines, line)

    def between(self, first: int, last: int) -> Decimal:
        return self._running[self._index(last)] - self._running[bisect_left(self._lines, first)]

    def bears_out(self, figure: Decimal, line: int, sheet: tuple[int, int], *, leads: bool) -> bool:
        """As the sum of all, of the sheet, or of sections that end here or, if it `leads`, begin here."""
        here = self._index(line)
        return (
            figure in (self.whole, self.between(*sheet))
            or self._first_with.get(self._running[here] - figure, here) < here
            or (leads and self._last_with.get(self._running[here] + figure, here) > here)
        )

    def section(self, line: int, *, leads: bool) -> Decimal:
        """What a total in this line most likely covers."""
        here = self._index(line)
        nearest = bisect_left(self._bounds, here)
        if (leads and here < len(self._lines)) or not nearest:
            return self._running[self._bounds[min(nearest + 1, len(self._bounds) - 1)]] - self._running[here]
        return self._running[here] - self._running[self._bounds[nearest - 1]]
