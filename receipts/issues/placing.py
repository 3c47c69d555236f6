from datetime import date

from receipts.issues.models import Issue
from rulebook.catalog import rulebook_for
from rulebook.errors import refuse_if_any
from warehouses.tariffs.indoors import yard_problems


def require_lawfully_stored(issue: Issue, day: date) -> None:
    """Pieces may get their slots only with the issue, and a slot may be described anew before it ends."""
    slots = issue.pieces.values_list("slot", flat=True).distinct()
    refuse_if_any(yard_problems(rulebook_for(issue.product, day), issue.facility_id, slots))
