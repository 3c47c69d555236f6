"""A resource's records as a file, in the words of its pages."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from django.db.models import Choices, QuerySet
from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _

from rulebook.working import Working
from toolkit import clock
from toolkit.db.fields import QuantityField
from toolkit.exports.registers import ROWS_A_QUERY
from toolkit.exports.responses import download
from toolkit.scope import scope
from toolkit.web.facts import Fact, Grid
from toolkit.web.resources import FileColumns, Resource

Reader = Callable[[Any], object]


def download_list(resource: Resource, records: QuerySet[Any], format: str) -> StreamingHttpResponse:
    """The list's columns, and the stored details. Derived details may each cost a query, so stay out."""
    facts = [fact for fact in resource.all_facts if fact.field or fact.name in resource.columns]
    records, own = resource.for_export(records)
    of_facts: FileColumns = {fact.name: (fact.label, _reader(fact)) for fact in facts}
    columns = list((of_facts | own).values())
    quantities = [index for index, fact in enumerate(facts) if isinstance(fact.field, QuantityField)]
    if quantities and hasattr(resource.model, "unit"):
        columns.insert(quantities[0] + 1, (_("Unit"), lambda record: record.unit))
    if joins := [fact.name for fact in facts if fact.field and fact.field.is_relation]:
        records = records.select_related(*joins)
    headers, readers = zip(*columns, strict=True)
    return download(f"{resource.title} {clock.today()}", headers, _rows(records, readers), format)


def _rows(records: QuerySet[Any], readers: tuple[Reader, ...]) -> Iterator[list[object]]:
    remaining = records.iterator(ROWS_A_QUERY)
    while batch := list(islice(remaining, ROWS_A_QUERY)):
        # A streamed response outlives its request's scope.
        with scope():
            rows = [[read(record) for read in readers] for record in batch]
        yield from rows


def _reader(fact: Fact) -> Reader:
    if fact.field and fact.field.choices:
        labels = {value: str(label) for value, label in fact.field.flatchoices}
        return lambda record: labels.get(value := fact.read(record), value)
    yes, no = _("Yes"), _("No")

    def cell(value: object) -> object:
        if isinstance(value, bool):
            return yes if value else no
        if isinstance(value, Choices):
            return str(value.label)
        if isinstance(value, Working):
            return cell(value.value)
        if isinstance(value, list | tuple):
            return ", ".join(str(cell(item)) for item in value)
        return None if isinstance(value, Grid) else value

    return lambda record: cell(fact.read(record))
