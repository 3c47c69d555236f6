"""What whoever approves or accepts a warehouse's issue should look into first."""

from collections.abc import Iterator

from django.db.models import F
from django.utils.translation import gettext_lazy as _

from receipts.issues.factory_goods import gaps_in
from receipts.issues.models import Issue
from rulebook.text import Phrase
from toolkit.forms.base import ActionForm
from toolkit.grids import Grid
from toolkit.wording import Text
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
    return Grid(
        {"problem": _("What")}, [{"problem": one} for one in (*ticket_warnings(issue.trucks.all()), *found)]
    )


class DoubtsForm(ActionForm):
    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        yield _("To look into"), doubts_about(self.subject)
