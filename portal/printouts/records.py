"""The intake record, the bill and the ruling."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from disputes.rulings.models import Ruling
from portal.printouts.serving import printout
from receipts.storage.models import Bill
from toolkit.printing import facts_of, on_paper
from toolkit.web.facts import Grid
from warehouses.goods import GOODS_FIELDS
from warehouses.intake.models import Arrival


@printout(Arrival)
def intake_record(request: HttpRequest, arrival: Arrival) -> dict[str, Any]:
    columns = {
        "position": _("Proposed warrant"),
        "producer": _("Producer"),
        "grade": _("Grade"),
        "size": _("Size"),
        "goods_date": _("Goods date"),
        "slot": _("Slot"),
        "piece_count": _("Pieces"),
        "weight": _("Weight (%(unit)s)") % {"unit": arrival.unit},
    }
    groups = list(arrival.groups.order_by("position").values(*columns))
    grouped = [(_("Proposed warrants"), on_paper(Grid(columns, groups)))] if groups else []
    parties = ("owner", "facility", "declaration", "arrived_on", "state")
    unfinished = arrival.state == Arrival.State.LOGGED and arrival.listing == Arrival.Listing.PREVIEW
    return {
        "title": _("Intake record"),
        "caution": _("Draft: the packing list is not committed") if unfinished else "",
        "facts": facts_of(arrival, (*parties, "product", "quantity", *GOODS_FIELDS, "slot", "depositor")),
        "tables": [*facts_of(arrival, ["tally"]), *grouped, *facts_of(arrival, ["checklist", "missing"])],
        "signatures": [(_("For the warehouse"), ""), (_("For the owner"), "")],
    }


@printout(Bill)
def bill_paper(request: HttpRequest, bill: Bill) -> dict[str, Any]:
    terms = ("holder", "facility", "kind", "through", "raised_on", "due_on")
    return {
        "title": _("Bill"),
        "facts": facts_of(bill, (*terms, "amount", "paid", "outstanding", "warning")),
        "tables": facts_of(bill, ("storage", "charged")),
        "note": _("Amounts are in CNY. This bill is not a tax invoice."),
    }


@printout(Ruling)
def ruling_paper(request: HttpRequest, ruling: Ruling) -> dict[str, Any]:
    dispute, approved = ruling.objection, ruling.state == Ruling.State.APPROVED
    sides = ("claimant", "respondent", "decider", "kind", "subject_key", "product", "opened_on")
    return {
        "title": _("Ruling"),
        "caution": "" if approved else _("Not in force: %(state)s") % {"state": ruling.get_state_display()},
        "facts": [
            *facts_of(ruling, ["objection"]),
            *facts_of(dispute, (*sides, "citation")),
            *facts_of(
                ruling,
                ("outcome", "amount", "test_fee", "at_fault", "quantity", "days_upheld", "proposed_on"),
            ),
            *facts_of(dispute, ["closed_on"] if approved else []),
        ],
        "passages": [*facts_of(dispute, ("statement", "answer")), *facts_of(ruling, ["reason"])],
        "signatures": [
            (_("Proposed by"), ruling.proposer),
            (_("Approved by"), ruling.reviewer if approved else ""),
        ],
        "note": _("Amounts are in CNY."),
    }
