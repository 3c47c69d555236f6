"""What a user has said about a file's columns, and the accounts of the files read for that user."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from hashlib import sha256

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.account import Account
from toolkit.files.cells import shown
from toolkit.files.columns import Column
from toolkit.files.spellings import spelling


@dataclass
class Choices:
    """`given` leads from a header to a column's key, to IGNORE, or to "" for what the header itself says.

    `recall` gives the choices that were made before, by the signature of a header.
    """

    given: Mapping[str, str] = field(default_factory=dict)
    recall: Callable[[], Mapping[str, Mapping[str, str]]] = dict
    accounts: list[Account] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._given = {spelling(name): choice for name, choice in self.given.items()}
        self._used: set[str] = set()

    def given_for(self, *names: str) -> str | None:
        return next((self._given[one] for one in map(spelling, names) if one in self._given), None)

    def note_offered(self, *names: str) -> None:
        self._used.update(map(spelling, names))

    def require_all_used(self) -> None:
        """A mistyped name must not pass for a choice that was made."""
        if unused := [
            name for name, choice in self.given.items() if choice and spelling(name) not in self._used
        ]:
            names = ", ".join(map(shown, unused))
            raise Refusal(Phrase("The file has no column or sheet of these names: %(names)s.", names=names))


def signature(columns: Sequence[Column], names: Sequence[str]) -> str:
    """The same for the same headers in any order, in files of one kind."""
    kind = [column.key for column in columns if column.required]
    return sha256(repr((kind, sorted(filter(None, map(spelling, names))))).encode()).hexdigest()


_current: ContextVar[Choices | None] = ContextVar("file_choices", default=None)


@contextmanager
def choosing(choices: Choices) -> Iterator[Choices]:
    """Every file that is read within follows these choices, and leaves its account with them."""
    token = _current.set(choices)
    try:
        yield choices
    finally:
        _current.reset(token)


def current_choices() -> Choices:
    return _current.get() or Choices()
