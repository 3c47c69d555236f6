from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from rulebook.text import Phrase
from rulebook.working import Citation


@dataclass(frozen=True)
class Problem:
    """One thing wrong with an input: what, where, and under which rule."""

    message: Phrase
    field: str | None = None
    citation: Citation | None = None
    row: int | None = None

    def __str__(self) -> str:
        text = self.message
        if self.row is not None:
            text = Phrase("Row %(row)s: %(message)s", row=self.row, message=text)
        if self.citation:
            text = Phrase("%(message)s (%(source)s)", message=text, source=self.citation.phrase())
        return str(text)

    def explain(self) -> dict[str, Any]:
        return {
            "message": str(self),
            "field": self.field,
            "row": self.row,
            "articles": list(self.citation.articles) if self.citation else [],
        }


class Refusal(Exception):
    """The input or the moment is wrong. Nothing was written, and the user can be told why."""

    details: Mapping[str, Any] = {}
    """More fields for the API's answer."""

    def __init__(
        self,
        message: Phrase,
        *,
        field: str | None = None,
        citation: Citation | None = None,
        row: int | None = None,
    ) -> None:
        self.problems = [Problem(message, field, citation, row)]

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refuse_if_any(problems: Iterable[Problem]) -> None:
    """Report every problem at once."""
    found = list(problems)
    if found:
        refusal = Refusal(found[0].message)
        refusal.problems = found
        raise refusal
