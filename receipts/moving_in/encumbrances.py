"""The pledges, lodgements and freezes that imported warrants are already under."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.models import the_exchange
from receipts.freezes.models import Freeze, QueuePlace
from receipts.margin.models import Lodgement
from receipts.moving_in.claims import Encumbrance
from receipts.moving_in.queues import Order
from receipts.pledges.models import Pledge
from receipts.warrants import journal
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim, Warrant
from receipts.warrants.standstill import is_frozen, take_stock
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor

MOVED_IN = _("Moved in from an earlier register")


class Cases:
    """One case, already in force, for each claim on one holder's warrants of a product at a facility."""

    def __init__(self, actor: Actor) -> None:
        self.actor, self.exchange = actor, the_exchange()
        self.opened: dict[object, WarrantCase] = {}
        self.over: list[tuple[Any, Warrant]] = []
        """The freezes that are not the claim itself, each with a warrant that is not saved yet."""

    def claim(self, warrant: Warrant, terms: Encumbrance) -> WarrantCase:
        layers = [self._freeze(warrant, terms.freezes[: place + 1]) for place in range(len(terms.freezes))]
        if terms.claim != Claim.FREEZE:
            warrant.overlying_freeze = layers[0].number if layers else ""
            layers.insert(0, self._security(warrant, terms))
        case, *others = layers
        warrant.claim, warrant.claim_key, warrant.claimant = (
            case.claim,
            case.number,
            terms.bank or self.exchange,
        )
        self.over += [(freeze, warrant) for freeze in others]
        return case

    def link_freezes(self) -> None:
        """Once the warrants are saved. A line in its journal is what ties a warrant to a case."""
        by_freeze = defaultdict(list)
        for freeze, warrant in self.over:
            by_freeze[freeze].append(warrant)
        for freeze, some in by_freeze.items():
            journal.move_by_order(self.actor, some, MOVED_IN, freeze)
            if freeze.state == Freeze.State.QUEUED:
                QueuePlace.objects.bulk_create(QueuePlace(freeze=freeze, warrant=one) for one in some)
        self.over = []

    def save_totals(self) -> None:
        for case in self.opened.values():
            case.save()
        for case in self.opened.values():
            if case.claim != Claim.FREEZE and is_frozen(case):
                take_stock(self.actor, case)
                PROCESSES[type(case)].refresh(case, self.actor.day)

    def _security(self, warrant: Warrant, terms: Encumbrance) -> WarrantCase:
        if terms.bank:
            fields = {"state": Pledge.State.ACTIVE, "bank": terms.bank, "reference": terms.reference}
            return self._add(warrant, (terms.bank, terms.reference), Pledge, fields)
        return self._add(warrant, terms.reference, Lodgement, {"state": Lodgement.State.LODGED})

    def _freeze(self, warrant: Warrant, queue: tuple[Order, ...]) -> WarrantCase:
        """The last of `queue`. It is opened after those before it, and so takes its turn after them."""
        state = Freeze.State.QUEUED if len(queue) > 1 else Freeze.State.ACTIVE
        return self._add(
            warrant, queue, Freeze, {**queue[-1]._asdict(), "recorder": self.exchange, "state": state}
        )

    def _add(
        self, warrant: Warrant, terms: object, model: type[WarrantCase], fields: dict[str, Any]
    ) -> WarrantCase:
        key = (warrant.holder_id, warrant.facility_id, warrant.product, model, terms)
        if key not in self.opened:
            lot = {"owner": warrant.holder, "facility": warrant.facility, "product": warrant.product}
            new = model(**lot, **fields, count=0, quantity=Decimal(0))
            self.opened[key] = PROCESSES[model].open(self.actor, new, MOVED_IN)
        case = self.opened[key]
        case.count += 1
        case.quantity += warrant.quantity
        return case
