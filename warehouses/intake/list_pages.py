"""The pages of a packing list's rows, proposed warrants and problems."""

from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from toolkit.db.records import NOTHING
from toolkit.web.facts import derived
from toolkit.web.resources import Resource
from warehouses.intake.models import Arrival, Finding, Group, ListedRow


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
    details = ("arrival", "lot")
    filters = ("faulty",)
    lookups = {"group": _rows_of_group, "left_over": lambda _value: Q(position=None)}
    search = ("number", "batch", "producer")
    # What is in no warrant comes first, since that is what a clerk looks for.
    ordering = ("arrival", F("position").asc(nulls_first=True), "row")  # type: ignore[assignment]
    listed_under = {Arrival: "arrival", Group: "group"}
