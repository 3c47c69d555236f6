"""What a caller asks of a file."""

from dataclasses import dataclass
from enum import Enum

from toolkit.files.units import GRAMS


class Plain(Enum):
    TEXT = "text"
    NUMBER = "number"
    INTEGER = "integer"
    DATE = "date"
    BOOLEAN = "boolean"


TEXT = Plain.TEXT
NUMBER = Plain.NUMBER
INTEGER = Plain.INTEGER
DATE = Plain.DATE
BOOLEAN = Plain.BOOLEAN


@dataclass(frozen=True)
class Weight:
    """A Decimal in `unit`, whichever unit the file uses."""

    unit: str

    def __post_init__(self) -> None:
        if self.unit not in GRAMS:
            raise ValueError(f"A weight is in one of {', '.join(GRAMS)}, not {self.unit!r}")


Kind = Plain | Weight


@dataclass(frozen=True)
class Column:
    """`names` are the headers to look for, best first; the key is tried last.

    A required column must be in the header, and filled in every row unless `allow_blank`.
    Turn `adds_up` off for figures such as prices, which a total row does not sum.
    """

    key: str
    names: tuple[str, ...]
    kind: Kind
    required: bool = False
    allow_blank: bool = False
    adds_up: bool = True

    @property
    def label(self) -> str:
        return self.names[0] if self.names else self.key

    @property
    def is_numeric(self) -> bool:
        return self.kind in (NUMBER, INTEGER) or isinstance(self.kind, Weight)
