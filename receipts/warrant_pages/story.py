"""A warrant's holders, cases, documents and charges, as far as one reader may know them."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Q

from exchange.ledger.models import Charge
from exchange.participants.access import is_exchange
from exchange.participants.models import Participant
from receipts.storage.models import Accrual
from receipts.warrants.models import Movement, State, Warrant
from toolkit.actors import Actor
from toolkit.db.records import NOTHING, about
from toolkit.documents import Document
from toolkit.web.resources import RESOURCES
from toolkit.web.tables import Table
from warehouses.declarations.models import Declaration
from warehouses.inspections.models import Inspection
from warehouses.intake.models import Arrival


def journal_for(actor: Actor, warrant: Warrant) -> list[Movement]:
    """Who held a warrant before is no business of its next holder, or of a bank."""
    seen = Movement.visibility(actor)
    if warrant.claim_key:
        seen |= Q(claim_key=warrant.claim_key)
    return list(warrant.movements.filter(seen).select_related("user", "holder").order_by("sequence"))


@dataclass
class Tenure:
    holder: Participant
    since: date
    last_step: int
    until: date | None = None
    current: bool = False


@dataclass
class Story:
    actor: Actor
    warrant: Warrant

    @property
    def is_whole(self) -> bool:
        return is_exchange(self.actor) or self.warrant.facility.operator_id == self.actor.party_id

    @cached_property
    def holders(self) -> list[Tenure]:
        tenures: list[Tenure] = []
        lines = self.warrant.movements.filter(Movement.visibility(self.actor)).select_related("holder")
        for line in lines.order_by("sequence"):
            last = tenures[-1] if tenures and tenures[-1].last_step + 1 == line.sequence else None
            if last and last.holder == line.holder:
                last.last_step = line.sequence
            else:
                tenures.append(Tenure(line.holder, line.day, line.sequence))
            if last and (last.holder != line.holder or line.state == State.CANCELLED):
                last.until = line.day
        if tenures and tenures[-1].last_step == self.warrant.sequence:
            tenures[-1].current = self.warrant.state != State.CANCELLED
        return tenures

    @cached_property
    def cases(self) -> list[dict[str, Any]]:
        """The records behind the journal lines that the reader sees, if the reader may open them too."""
        first_days: dict[Any, dict[str, date]] = defaultdict(dict)
        for line in journal_for(self.actor, self.warrant):
            if line.subject_type:
                first_days[line.subject_model].setdefault(line.subject_key, line.day)
        cases = [
            {"record": record, "kind": model._meta.verbose_name, "day": days[record.key]}
            for model, days in first_days.items()
            for record in model.visible_to(self.actor).filter(**{f"{model.key_field}__in": days})
        ]
        return sorted(cases, key=lambda case: case["day"])

    @cached_property
    def origins(self) -> list[Any]:
        """The trucks that the goods came on, their declaration, and the inspections of both."""
        issue = self.warrant.issue
        if not (issue and issue.declaration_id):
            return []
        carried = self.warrant.pieces.values("piece__arrival") if self.warrant.pieces.exists() else None
        trucks = issue.trucks.all() if carried is None else issue.trucks.filter(pk__in=carried)
        records: list[Any] = list(Arrival.visible_to(self.actor).filter(pk__in=trucks).order_by("pk"))
        records += Declaration.visible_to(self.actor).filter(pk=issue.declaration_id) if records else []
        inspected = Inspection.visible_to(self.actor).filter(subject_key__in=[one.key for one in records])
        return [*records, *inspected]

    @cached_property
    def _about_it(self) -> Q:
        records = [*self.origins, *(case["record"] for case in self.cases)]
        return Q(NOTHING, *(Q(**about(record)) for record in records), _connector=Q.OR)

    @cached_property
    def documents(self) -> list[Document]:
        return list(Document.objects.filter(self._about_it).order_by("pk"))

    @cached_property
    def charges(self) -> Table:
        resource = RESOURCES[Charge]
        return Table(resource, resource.records(self.actor).filter(self._about_it | Q(**about(self.warrant))))

    @cached_property
    def storage(self) -> Accrual | None:
        return Accrual.visible_to(self.actor).filter(pk=self.warrant.facility_id).first()
