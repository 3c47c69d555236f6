from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Grid:
    """A value that is a small table."""

    columns: Mapping[str, StrOrPromise]
    rows: Sequence[Mapping[str, object]]
