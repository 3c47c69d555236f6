from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from rulebook.errors import Problem


@dataclass(frozen=True)
class Grid:
    """A value that is a small table."""

    columns: Mapping[str, StrOrPromise]
    rows: Sequence[Mapping[str, object]]


def problem_grid(problems: Iterable[Problem]) -> Grid:
    rows = [{"problem": one.message, "rule": one.citation and one.citation.phrase()} for one in problems]
    return Grid({"problem": _("What"), "rule": _("Rule")}, rows)
