"""The pages of a packing list's rows, proposed warrants and problems."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from toolkit.actors import Actor
from toolkit.db.records import NOTHING
from toolkit.web.action_page import action_page
from toolkit.web.facts import Grid, derived
from toolkit.web.links import PageLink, links_on
from toolkit.web.pages import actor_of
from toolkit.web.paging import nearest_page
from toolkit.web.resources import RESOURCES, FileColumns, Resource, action_url
from toolkit.web.routes import page
from warehouses.intake.cells import cell_fields, cell_of
from warehouses.intake.editing import correct_row, remove_rows
from warehouses.intake.list_export import list_columns
from warehouses.intake.models import Arrival, Finding, Group, ListedRow
from warehouses.intake.preview import as_piece

_CELLS = cell_fields(number_required=False)


class Findings(Resource):
    model = Finding
    columns = ("message", "row", "position", "rule", "kind")
    filters = ("kind",)
    details = ("arrival",)
    ordering = ("arrival", "kind", "row", "pk")
    listed_under = {Arrival: "arrival"}

    @derived(_("rule"))
    @staticmethod
    def rule(finding: Finding) -> str:
        return str(finding.citation.phrase()) if finding.citation else ""


class Groups(Resource):
    model = Group
    columns = ("position", "weight", "piece_count", "producer", "grade", "size", "goods_date", "slot", "lot")
    details = ("arrival", "product", "brand")
    search = ("producer", "slot")
    ordering = ("arrival", "position")
    listed_under = {Arrival: "arrival"}


def _rows_of_group(key: str) -> Q:
    group = Group.objects.filter(pk=key).first() if key.isdecimal() and len(key) < 18 else None
    return Q(arrival=group.arrival_id, position=group.position) if group else NOTHING


class ListedRows(Resource):
    model = ListedRow
    columns = ("number", "row", "weight", "producer", "batch", "slot", "position", "faulty")
    details = ("arrival", "lot", "said")
    filters = ("faulty",)
    lookups = {"group": _rows_of_group, "left_over": lambda _value: Q(position=None)}
    search = ("number", "batch", "producer")
    # What is in no warrant comes first, since that is what a clerk looks for.
    ordering = ("arrival", F("position").asc(nulls_first=True), "row")  # type: ignore[assignment]
    listed_under = {Arrival: "arrival", Group: "group"}

    @derived(_("cells"))
    @staticmethod
    def said(row: ListedRow) -> Grid:
        piece = as_piece(row)
        cells = {field.label: row.unread.get(key, cell_of(piece, key)) for key, field in _CELLS.items()}
        rows = [
            {"column": label, "value": value} for label, value in cells.items() if value not in (None, "")
        ]
        return Grid({"column": _("Column"), "value": _("Value")}, rows)

    def for_export(self, records: QuerySet[ListedRow]) -> tuple[QuerySet[ListedRow], FileColumns]:
        if tuple(records.query.order_by) == self.ordering:
            records = records.order_by("arrival", "row", "pk")
        return records, list_columns(records)


@links_on(ListedRow)
def _edit_the_row(actor: Actor, row: ListedRow) -> Iterator[PageLink]:
    if correct_row.is_offered(actor, row.arrival):
        yield _("Correct"), f"{action_url(correct_row, row.arrival)}?row={row.row}"
        yield _("Remove"), f"{action_url(remove_rows, row.arrival)}?rows={row.row}"


@page("arrivals/<str:key>/correct-row/", name="draft")
def draft_page(request: HttpRequest, key: str) -> HttpResponse:
    """The rows to choose from, those with a problem first; and then the form of the one chosen."""
    arrival = RESOURCES[Arrival].find(actor_of(request), key)
    shown = nearest_page(arrival.rows.order_by("-faulty", "row", "pk"), request.GET.get("page"))
    problems = defaultdict(list)
    stopping = arrival.findings.exclude(kind=Finding.Kind.NOTE).order_by("pk")
    for finding in stopping.filter(row__in=[row.row for row in shown.records]):
        problems[finding.row].append(finding)
    context = {
        "page": shown,
        "rows": [(row, problems[row.row]) for row in shown.records],
        "of_file": stopping.filter(kind=Finding.Kind.FILE).exclude(row__in=arrival.rows.values("row")),
    }
    return action_page(
        request, correct_row, key, template="packing/draft.html", return_to=request.path, context=context
    )
