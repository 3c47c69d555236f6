"""Stacked bars, measured here and drawn as SVG by the template. Each bar's figures are also text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Bar:
    label: str
    url: str
    parts: tuple[Decimal | int, ...]
    """One for each entry of the chart's legend."""
    full: Decimal | int
    """What a bar of the whole width stands for."""
    figure: str

    @property
    def segments(self) -> Iterator[tuple[str, str]]:
        """Each part's start and width, in per cent. As text, so that no locale changes the decimal point."""
        full, start = max(self.full, sum(self.parts)) or 1, 0.0
        for part in self.parts:
            width = float(100 * part / full)
            yield f"{start:.2f}", f"{width:.2f}"
            start += width


@dataclass(frozen=True)
class Chart:
    title: str
    url: str
    legend: Sequence[str]
    bars: Sequence[Bar]
    note: str = ""

    @property
    def rows(self) -> list[tuple[Bar, list[tuple[str, Decimal | int]]]]:
        return [(bar, list(zip(self.legend, bar.parts, strict=True))) for bar in self.bars]
