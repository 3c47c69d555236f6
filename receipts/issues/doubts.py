"""What whoever approves or accepts a warehouse's issue should look into first."""

from collections.abc import Iterator

from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from receipts.issues.factory_goods import gaps_in
from receipts.issues.models import Issue
from rulebook.text import Phrase
from toolkit.forms.base import ActionForm
from toolkit.grids import Grid
from toolkit.wording import Text
from warehouses.inspections.failed_tanks import failed_tanks, tank_failed
from warehouses.inspections.models import Inspection
from warehouses.intake.admission import ticket_warnings

MOST_SHOWN = 50


def doubts_about(issue: Issue) -> Grid:
    corrected = (
        issue.pieces.filter(first_weight__isnull=False).exclude(first_weight=F("weight")).order_by("pk")
    )
    found = [
        Phrase(
            "Piece %(piece)s was listed at %(first)s %(unit)s, and corrected to %(weight)s.",
            piece=piece,
            first=piece.first_weight,
            weight=piece.weight,
            unit=issue.unit,
        )
        for piece in corrected[:MOST_SHOWN]
    ]
    found += gaps_in(issue)
    found += _failures(issue)
    return Grid(
        {"problem": _("What")}, [{"problem": one} for one in (*ticket_warnings(issue.trucks.all()), *found)]
    )


def _failures(issue: Issue) -> Iterator[Phrase]:
    """Goods that failed may have been tested again, described anew, or voided and logged again."""
    if (declaration := issue.declaration) is None:
        return
    asked_on = Q(subject_key=declaration.number) | Q(subject_key__in=declaration.arrivals.values("number"))
    failed = Inspection.objects.filter(asked_on, state=Inspection.State.FAILED).order_by("pk")
    for report in failed[:MOST_SHOWN]:
        yield Phrase(
            "Goods of this declaration failed %(inspection)s on %(day)s.",
            inspection=report,
            day=report.reported_on,
        )
    if declaration.book.liquid and issue.state in Issue.OPEN:
        tanks = issue.trucks.values_list("slot", flat=True)
        for tank, report in failed_tanks(issue.facility_id, issue.product, tanks).items():
            yield Phrase(
                "%(failure)s Its warrants will be held as they take effect.",
                failure=tank_failed(tank, report),
            )


class DoubtsForm(ActionForm):
    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        yield _("To look into"), doubts_about(self.subject)
