"""Papers and the checklist, given once for all the trucks of a declaration."""

from collections.abc import Collection, Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_OWNER
from rulebook.errors import Refusal, refuse_if_any
from rulebook.schema.base import Item
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    DO_IT_AGAIN,
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from toolkit.web.facts import Grid
from toolkit.wording import Text
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.intake.checklist import Check, ChecklistForm, failed, sign, unsigned
from warehouses.intake.forms import always_bonded
from warehouses.intake.models import Arrival
from warehouses.intake.papers import PapersForm, accepted_papers, file_papers
from warehouses.intake.process import THE_WAREHOUSE, arrivals

TAKING_IN = (Declaration.State.APPROVED, Declaration.State.RECEIVED)


def trucks_of(declaration: Declaration) -> list[Arrival]:
    return list(declaration.arrivals.exclude(state=Arrival.State.VOID).order_by("pk"))


def refresh_sole_truck(actor: Actor, declaration: Declaration) -> None:
    """Its own worklist entries may have been dealt with on the declaration."""
    for truck in declaration.arrivals.filter(sole=True, state=Arrival.State.LOGGED):
        arrivals.refresh(truck, actor.day)


def papers_for(declaration: Declaration) -> list[Item]:
    """Before the first truck, those for goods that are domestic or, if the product knows no other, bonded."""
    usual = Arrival(
        product=declaration.product, arrived_on=declaration.opened_on, bonded=always_bonded(declaration.book)
    )
    trucks = trucks_of(declaration) or [usual]
    return list({item.key: item for truck in trucks for item in accepted_papers(truck)}.values())


class AllPapersForm(PapersForm):
    def required(self) -> list[Item]:
        return papers_for(self.subject)


AllPapersForm.base_fields.update(PapersForm.base_fields)


@declarations.action(
    _("Upload documents"),
    done=_("Documents uploaded"),
    by=THE_WAREHOUSE | THE_OWNER,
    states=TAKING_IN,
    form=AllPapersForm,
    help=_("They count for every truck of this declaration. Upload what you have; the rest can follow."),
    remedy=DO_IT_AGAIN,
)
def upload_documents(actor: Actor, declaration: Declaration, *, others: Any = (), **uploads: Any) -> None:
    file_papers(actor, declaration, papers_for(declaration), uploads, others)
    refresh_sole_truck(actor, declaration)


def _unsigned(declaration: Declaration) -> list[Arrival]:
    return [truck for truck in trucks_of(declaration) if unsigned(truck)]


def checks_on(declaration: Declaration) -> list[Check]:
    """What its trucks so far must be signed for, and have not been."""
    return list({check.key: check for truck in trucks_of(declaration) for check in unsigned(truck)}.values())


class AllChecksForm(ChecklistForm):
    def arrivals(self) -> list[Arrival]:
        return trucks_of(self.subject)

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        columns = {"arrival": _("Arrival"), "vehicle": _("Vehicle"), "arrived_on": _("Arrived on")}
        rows = [
            {"arrival": truck, "vehicle": truck.vehicle, "arrived_on": truck.arrived_on}
            for truck in _unsigned(self.subject)
        ]
        yield _("You sign for these trucks"), Grid(columns, rows)


def _needs_signing(actor: Actor, declaration: Declaration) -> None:
    if not _unsigned(declaration):
        raise Refusal(Phrase("Nothing is left to sign for."))


@declarations.action(
    _("Sign the checklist"),
    done=_("Checklist signed"),
    by=THE_WAREHOUSE,
    states=TAKING_IN,
    check=_needs_signing,
    form=AllChecksForm,
    help=_(
        "You sign, in your own name, for the sound goods of the trucks so far. "
        "Later ones need another signature."
    ),
    remedy=put_right_by("mark-undeliverable", "issues/withdraw", "issues/recall"),
)
def sign_checklist(
    actor: Actor, declaration: Declaration, *, checks: Collection[str], note: str = ""
) -> Reply:
    trucks = _unsigned(declaration)
    refuse_if_any(failed(check) for check in checks_on(declaration) if check.key not in checks)
    for given in trucks:
        with arrivals.changing(actor, given) as truck:
            sign(truck, checks)
            record(actor, truck, _("Checklist signed"), [(_("Note"), note)] if note else [])
    return Reply(declaration, Phrase("Signed for %(trucks)s.", trucks=name_some(trucks)))
