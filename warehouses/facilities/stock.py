"""What lies in a facility under warrants. Warrants belong to a higher app, which supplies the answer."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.db.models import QuerySet

Source = Callable[[date], QuerySet[Any]]
_sources: list[Source] = []


def supplies_live_warrants(source: Source) -> Source:
    _sources[:] = [source]
    return source


def live_warrants(day: date) -> QuerySet[Any]:
    """Rows with a warrant's fields, for those that are alive now and have not run out by `day`."""
    return _sources[0](day)
