"""What the warehouse should have before its eyes when it lets goods go."""

from collections.abc import Iterator

from django.db.models import F, Sum
from django.utils.translation import gettext as _

from exchange.ledger.models import Charge
from receipts.outbound.models import Outbound
from receipts.storage.models import Bill
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.web.facts import Grid
from toolkit.wording import Text

SHOWN = 10


class BriefedForm(ActionForm):
    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        yield Phrase("The owner's overdue bills here"), overdue_bills(self.actor, self.subject)
        yield Phrase("Warrants still to leave (%(unit)s)", unit=self.subject.unit), to_leave(self.subject)


def to_leave(outbound: Outbound) -> Grid:
    """The part-loaded come first. The total is of all of them, however many are shown."""
    held = list(outbound.held.order_by("-loaded", "pk"))
    rows: list[dict[str, object]] = [
        {"warrant": one, "weight": one.weight, "loaded": one.loaded or None, "slot": one.slot}
        for one in held[:SHOWN]
    ]
    if len(held) > 1:
        rows.append(
            {
                "warrant": _("All %(count)s") % {"count": len(held)},
                "weight": sum(one.weight for one in held),
                "loaded": sum(one.loaded for one in held) or None,
            }
        )
    columns = {
        "warrant": _("Warrant"),
        "weight": _("Book weight"),
        "loaded": _("Already left"),
        "slot": _("Slot or tank"),
    }
    return Grid(columns, rows)


def overdue_bills(actor: Actor, outbound: Outbound) -> Grid:
    bills = Bill.visible_to(actor).filter(
        holder=outbound.owner_id, facility=outbound.facility_id, due_on__lt=actor.day
    )
    unpaid = Charge.objects.filter(
        bill_number__in=bills.values("number"), payer=outbound.owner_id, state=Charge.State.UNPAID
    )
    owed = dict(
        unpaid.values_list("bill_number").annotate(
            owed=Sum(F("amount") - F("paid"), output_field=Charge._meta.get_field("amount"))
        )
    )
    return Grid(
        {"bill": _("Bill"), "owed": _("Outstanding (CNY)"), "due_on": _("Due on")},
        [
            {"bill": bill, "owed": owed[bill.number], "due_on": bill.due_on}
            for bill in bills.filter(number__in=owed).order_by("due_on", "pk")
        ],
    )
