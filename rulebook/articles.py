"""What the portal does about each article of a product's text, from the table beside its rule file."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rulebook import catalog
from rulebook.subjects import REASONS, SUBJECTS
from rulebook.text import Phrase

ENFORCED, SHOWN, OUTSIDE = "enforced", "shown", "outside"
CLASSES = {
    ENFORCED: Phrase("Enforced by the portal"),
    SHOWN: Phrase("Shown only"),
    OUTSIDE: Phrase("Outside the portal"),
}


@dataclass(frozen=True)
class Article:
    number: int
    subject: Phrase
    treatment: str
    reason: Phrase | None
    tests: tuple[str, ...]

    @property
    def treatment_label(self) -> Phrase:
        return CLASSES[self.treatment]


def table_path(product: str) -> Path:
    return catalog.PRODUCTS_FOLDER / f"{product.lower()}.articles.csv"


@cache
def articles_of(product: str) -> tuple[Article, ...]:
    """Numbered as in the shipped texts. Empty for a product that has no table."""
    if not table_path(product).exists():
        return ()
    with table_path(product).open(encoding="utf-8", newline="") as file:
        return tuple(
            Article(
                int(row["article"]),
                SUBJECTS[row["subject"]],
                row["class"],
                REASONS[row["reason"]] if row["reason"] else None,
                tuple(row["tests"].split()),
            )
            for row in csv.DictReader(file)
        )
