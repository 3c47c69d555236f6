from collections.abc import Iterator

from django.db.models import Count, Sum
from django.utils.translation import gettext as _

from receipts.outbound.briefing import overdue_bills
from rulebook.text import Phrase
from toolkit.forms.base import ActionForm
from toolkit.web.facts import Grid
from toolkit.wording import Text


class BriefedForm(ActionForm):
    """Shows the warehouse what the owner owes it, and where the goods lie."""

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        removal = self.subject
        yield Phrase("The owner's overdue bills here"), overdue_bills(self.actor, removal)
        slots = removal.held.values("slot").annotate(pieces=Count("pk"), total=Sum("weight")).order_by("slot")
        columns = {"slot": _("Slot"), "pieces": _("Pieces"), "total": _("Book weight")}
        yield Phrase("Still to leave (%(unit)s)", unit=removal.unit), Grid(columns, list(slots))
