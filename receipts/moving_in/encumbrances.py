"""The pledges, lodgements and freezes that imported warrants are already under."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.models import the_exchange
from receipts.freezes.models import Freeze
from receipts.margin.models import Lodgement
from receipts.moving_in.claims import Encumbrance
from receipts.pledges.models import Pledge
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim, Warrant
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor

MOVED_IN = _("Moved in from an earlier register")


class Cases:
    """One case, already in force, for each claim on one holder's warrants of a product at a facility."""

    def __init__(self, actor: Actor) -> None:
        self.actor, self.exchange = actor, the_exchange()
        self.opened: dict[object, WarrantCase] = {}

    def claim(self, warrant: Warrant, terms: Encumbrance) -> WarrantCase:
        key = (warrant.holder_id, warrant.facility_id, warrant.product, terms)
        if key not in self.opened:
            self.opened[key] = self._open(warrant, terms)
        case = self.opened[key]
        case.count += 1
        case.quantity += warrant.quantity
        warrant.claim, warrant.claim_key, warrant.claimant = (
            case.claim,
            case.number,
            terms.bank or self.exchange,
        )
        return case

    def save_totals(self) -> None:
        for case in self.opened.values():
            case.save()

    def _open(self, warrant: Warrant, terms: Encumbrance) -> WarrantCase:
        lot: dict[str, Any] = {
            "owner": warrant.holder,
            "facility": warrant.facility,
            "product": warrant.product,
            "count": 0,
            "quantity": Decimal(0),
        }
        case: WarrantCase
        if terms.bank:
            case = Pledge(**lot, state=Pledge.State.ACTIVE, bank=terms.bank, reference=terms.reference)
        elif terms.claim == Claim.MARGIN:
            case = Lodgement(**lot, state=Lodgement.State.LODGED)
        else:
            case = Freeze(
                **lot,
                authority=terms.authority,
                reference=terms.reference,
                ends_on=terms.ends_on,
                recorder=self.exchange,
            )
        return PROCESSES[type(case)].open(self.actor, case, MOVED_IN)
