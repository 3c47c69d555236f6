from typing import Any

import segno
from django.http import HttpRequest
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from portal.printouts.serving import offer_printout, printout
from receipts.particulars.cautions import cautions_about_the_goods
from receipts.particulars.items import Item
from receipts.particulars.statement import Statement
from receipts.proofs.models import Proof
from receipts.proofs.pages import public_address
from receipts.proofs.services import THE_HOLDER, as_it_stands, link_of, why_no_link
from receipts.warrant_pages.grids import packing_grid
from receipts.warrants.models import State, Warrant
from receipts.warrants.orders import order_grid
from toolkit.printing import facts_of, on_paper
from toolkit.web.pages import actor_of

# The paper's table: short items go two to a row.
ROWS = (
    (Item.DEPOSITOR,),
    (Item.ADDRESS,),
    (Item.KIND,),
    (Item.QUANTITY, Item.PIECE_COUNT),
    (Item.QUALITY,),
    (Item.PACKAGING,),
    (Item.MARKS,),
    (Item.LOSS,),
    (Item.PLACE,),
    (Item.PERIOD,),
    (Item.FEE,),
    (Item.INSURANCE,),
)
SIGNING = (Item.KEEPER, Item.ISSUED_BY, Item.ISSUED_AT, Item.ISSUED_ON)

offer_printout(Proof, lambda proof: proof.warrant if proof.state == Proof.State.ACTIVE else None)


@printout(Warrant, "print/warrant.html")
def warrant_paper(request: HttpRequest, found: Warrant) -> dict[str, Any]:
    actor, warrant = actor_of(request), as_it_stands(found)
    statement = Statement(warrant, actor.day)
    lines = {line.item: line for line in statement.lines()}
    packing_list = packing_grid(warrant) if statement.known.contents.count else None
    cautions = [] if warrant.state == State.LIVE else [str(warrant.get_state_display())]
    if warrant.frozen:
        cautions.append(_("Frozen"))
    cautions += cautions_about_the_goods(warrant)
    context = {
        "title": _("Standard warrant"),
        "caution": " · ".join(cautions),
        "facts": facts_of(warrant, ("holder", "state", "claim", "already_left")),
        "rows": [[lines[item] for item in row] for row in ROWS],
        "signing": [lines[item] for item in SIGNING],
        "seal": lines[Item.SEAL],
        "seal_image": statement.stated.seal and statement.stated.seal.inline_image,
        "is_void": warrant.state == State.CANCELLED,
        "freezes": on_paper(orders) if (orders := order_grid(warrant)).rows else "",
        "has_pieces": bool(packing_list),
        "annex": on_paper(packing_list) if packing_list and "annex" in request.GET else "",
        "can_make_link": not why_no_link(actor, warrant),
    }
    # The link is the holder's to hand out, so nobody else's copy carries it.
    if THE_HOLDER.includes(actor, warrant) and (proof := link_of(warrant)):
        address = public_address(proof, request)
        code = segno.make(address, error="m", micro=False).svg_inline(omitsize=True)
        context |= {"proof": proof, "address": address, "qr_code": SafeString(code)}
    return context
