from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from toolkit.db.records import about
from toolkit.grids import Grid
from warehouses.inspections.models import Inspection


def goes_by_the_coil(case: Objection) -> bool:
    rule = case.book.complaint
    return case.kind == Objection.Kind.COMPLAINT and bool(rule and rule.report_covers_one_piece)


def reports_on_coils(case: Objection) -> Grid | None:
    """For all who must help, though only the owner and the facility can open an inspection."""
    if not goes_by_the_coil(case):
        return None
    asked = Inspection.objects.filter(**about(case)).exclude(state=Inspection.State.WITHDRAWN)
    rows = [
        {
            "coil": one.lot,
            "inspection": one.number,
            "report": one.report_number,
            "result": one.get_state_display(),
            "findings": one.findings,
        }
        for one in asked.order_by("pk")
    ]
    columns = {
        "coil": _("Coil"),
        "inspection": _("Inspection"),
        "report": _("Report number"),
        "result": _("Result"),
        "findings": _("Findings"),
    }
    return Grid(columns, rows) if rows else None
