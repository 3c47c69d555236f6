"""One version of a product, as its page and its endpoint show it."""

from dataclasses import dataclass

from django.http import Http404

from portal.rules.changes import Change, worded_changes
from rulebook.articles import Article, articles_of
from rulebook.catalog import is_added, product_codes, rulebook_for, versions
from rulebook.differences import Difference, differences
from rulebook.schema import Rulebook
from toolkit import clock


@dataclass(frozen=True)
class Version:
    book: Rulebook
    against: Rulebook | None

    @property
    def all(self) -> tuple[Rulebook, ...]:
        return versions(self.book.code)

    @property
    def in_force(self) -> bool:
        return self.book is rulebook_for(self.book.code, clock.today())

    @property
    def added(self) -> bool:
        return is_added(self.book)

    @property
    def articles(self) -> tuple[Article, ...]:
        return articles_of(self.book.code)

    def changes(self) -> list[Change]:
        return worded_changes(self.against, self.book) if self.against else []

    def differences(self) -> list[Difference]:
        return differences(self.against, self.book) if self.against else []


def version_or_404(code: str, version: str | None, against: str | None) -> Version:
    """By default the one in force, against the one before it."""
    if code.upper() not in product_codes():
        raise Http404
    books = {book.version.isoformat(): book for book in versions(code)}
    day = version or rulebook_for(code, clock.today()).version.isoformat()
    if day not in books or (against and against not in books):
        raise Http404
    earlier = max((other for other in books if other < day), default="")
    return Version(books[day], books.get(against or earlier))
