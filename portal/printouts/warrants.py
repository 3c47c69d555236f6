from typing import Any

import segno
from django.http import HttpRequest
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from portal.printouts.serving import offer_printout, printout
from receipts.proofs.models import Proof
from receipts.proofs.pages import PUBLIC_FACTS, public_address
from receipts.proofs.services import THE_HOLDER, as_it_stands, link_of, why_no_link
from receipts.warrants.models import State, Warrant
from receipts.warrants.orders import order_grid
from toolkit.printing import facts_of, on_paper
from toolkit.web.facts import Grid
from toolkit.web.pages import actor_of
from warehouses.pieces.models import Piece

offer_printout(Proof, lambda proof: proof.warrant if proof.state == Proof.State.ACTIVE else None)


@printout(Warrant, "print/warrant.html")
def warrant_paper(request: HttpRequest, found: Warrant) -> dict[str, Any]:
    actor, warrant = actor_of(request), as_it_stands(found)
    pieces = Piece.visible_to(actor).filter(warrants__warrant=warrant).order_by("pk")
    columns = {
        "number": _("Piece number"),
        "batch": _("Batch"),
        "produced_on": _("Produced on"),
        "slot": _("Slot"),
        "weight": _("Weight (%(unit)s)") % {"unit": warrant.unit},
    }
    rows = list(pieces.values(*columns))
    tables = [(_("Freezes"), order_grid(warrant)), (_("Packing list"), Grid(columns, rows))]
    cautions = [] if warrant.state == State.LIVE else [str(warrant.get_state_display())]
    if warrant.frozen:
        cautions.append(_("Frozen"))
    context = {
        "title": _("Standard warrant"),
        "caution": " · ".join(cautions),
        "facts": facts_of(warrant, ("holder", "state", "claim", *PUBLIC_FACTS, "slot")),
        "tables": [(title, on_paper(grid)) for title, grid in tables if grid.rows],
        "can_make_link": not why_no_link(actor, warrant),
    }
    # The link is the holder's to hand out, so nobody else's copy carries it.
    if THE_HOLDER.includes(actor, warrant) and (proof := link_of(warrant)):
        address = public_address(proof, request)
        code = segno.make(address, error="m", micro=False).svg_inline(omitsize=True)
        context |= {"proof": proof, "address": address, "qr_code": SafeString(code)}
    return context
