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


class Carry(Enum):
    """Whether a value may be given once for many rows: above the table, or on the first of them."""

    NEVER = "never"
    ALWAYS = "always"
    # For a column whose blank means "none": only in a row that leaves out the ALWAYS columns too.
    WITH_OTHERS = "with others"


@dataclass(frozen=True)
class Column:
    """`names` are the headers to look for, best first; the key is tried last.

    A required column must be in the header, and filled in every row unless `allow_blank`.
    Turn `adds_up` off for figures such as prices, which a total row does not sum.
    A column that `identifies` says which thing a row is about. `counts` are the measure words, such as 捆,
    in which a total row may count it. If it `may_be_serial`, a form may have 1, 2, 3 printed in it.
    """

    key: str
    names: tuple[str, ...]
    kind: Kind
    required: bool = False
    allow_blank: bool = False
    adds_up: bool = True
    carry: Carry = Carry.NEVER
    identifies: bool = False
    counts: tuple[str, ...] = ()
    may_be_serial: bool = False

    @property
    def label(self) -> str:
        return self.names[0] if self.names else self.key

    @property
    def is_numeric(self) -> bool:
        return self.kind in (NUMBER, INTEGER) or isinstance(self.kind, Weight)

    @property
    def is_anchor(self) -> bool:
        """Whether a cell in it shows that its line is meant as a row."""
        return self.identifies or (self.required and self.carry is Carry.NEVER)
