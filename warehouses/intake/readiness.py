"""What still stands between an arrival and its warrants."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db.models.fields.json import KT
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE, TO_DO_THE_WORK
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.action import Action
from toolkit.actions.process import Wait
from toolkit.db.records import about
from toolkit.wording import Text
from warehouses.brands.checks import brand_problems
from warehouses.inspections.choice import asking_step
from warehouses.inspections.models import Inspection
from warehouses.inspections.on_arrival import inspect_arrival
from warehouses.intake.admission import miscount_problems
from warehouses.intake.checklist import sign_checklist, unsigned_checks
from warehouses.intake.depositors import owner_problems
from warehouses.intake.editing import correct_row
from warehouses.intake.grouping import place, regroup
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.lots import inspect_lots, lots_of, report_problems, unrequested_lots
from warehouses.intake.models import Arrival, Finding
from warehouses.intake.papers import missing_papers, upload_documents
from warehouses.intake.slots import slot_problems
from warehouses.intake.stocking import commit_list
from warehouses.liquids.checks import intake_problems


def still_missing(arrival: Arrival) -> Iterator[Problem]:
    yield from owner_problems(arrival)
    if arrival.in_pieces and not arrival.listing:
        yield Problem(Phrase("There is no packing list yet."))
    elif arrival.listing == Arrival.Listing.PREVIEW:
        yield Problem(Phrase("The packing list is not committed yet."))
        yield from slot_problems(arrival)
    yield from _brand_problems(arrival)
    yield from missing_papers(arrival)
    yield from unsigned_checks(arrival)
    yield from miscount_problems(arrival)
    yield from report_problems(arrival)
    yield from intake_problems(arrival)


def _brand_problems(arrival: Arrival) -> Iterator[Problem]:
    names = {(arrival.producer, arrival.brand)}
    if arrival.in_pieces:
        # Not by warrant: one that may mix brands lists them all.
        rows = arrival.rows.exclude(position=None).values_list("producer", KT("cells__brand")).distinct()
        names = {(producer, brand or "") for producer, brand in rows}
    for producer, brand in sorted(names):
        yield from brand_problems(arrival.book, arrival.origin, producer, brand, clock.today())


def makes_its_own_warrants(arrival: Arrival) -> bool:
    """Otherwise its goods are cut together with those of the declaration's other trucks."""
    return arrival.sole and (arrival.listing != Arrival.Listing.COMMITTED or arrival.groups.exists())


def step_for(arrival: Arrival, label: Text, action: Action[..., Any]) -> Wait:
    """The warehouse's, and the exchange's to take once it is overdue."""
    return Wait(label, arrival.facility.operator_id, TO_DECIDE, action, otherwise=(action.name, "void"))


def list_step(arrival: Arrival) -> Wait | None:
    if arrival.in_pieces and not arrival.listing:
        return step_for(arrival, _("Enter the packing list"), enter_packing_list)
    return _finishing_the_list(arrival) if arrival.listing == Arrival.Listing.PREVIEW else None


def next_steps(arrival: Arrival) -> Iterator[Wait]:
    """Each thing that the warehouse can do now, or else that it must wait."""
    if step := list_step(arrival):
        yield replace(step, quiet=not arrival.sole)
    if not makes_its_own_warrants(arrival):
        return
    if any(missing_papers(arrival)):
        yield step_for(arrival, _("Upload the documents"), upload_documents)
    if any(unsigned_checks(arrival)):
        yield step_for(arrival, _("Look at the goods and sign the checklist"), sign_checklist)
    if (arrival.listing == Arrival.Listing.COMMITTED or not arrival.in_pieces) and any(
        report_problems(arrival)
    ):
        yield _getting_reports(arrival)


def _finishing_the_list(arrival: Arrival) -> Wait:
    if arrival.findings.filter(kind=Finding.Kind.FILE).exists():
        return step_for(arrival, _("Correct the packing list"), correct_row)
    if arrival.findings.exclude(position=None).exists():
        return step_for(arrival, _("Move pieces until every proposed warrant is lawful"), regroup)
    if arrival.groups.exists() and any(slot_problems(arrival)):
        return step_for(arrival, _("Give the proposed warrants their slots"), place)
    return step_for(arrival, _("Check the packing list, and commit it"), commit_list)


def _getting_reports(arrival: Arrival) -> Wait:
    asked = Inspection.objects.filter(**about(arrival)).exclude(state=Inspection.State.WITHDRAWN)
    if lots_of(arrival) and unrequested_lots(arrival):
        return step_for(arrival, _("Ask an inspector to inspect the lots"), inspect_lots)
    if not asked.exists():
        return asking_step(arrival, _("Ask an inspector to inspect the goods"), inspect_arrival)
    label = _("Apply for warrants once the goods have passed inspection")
    return Wait(label, arrival.facility.operator_id, TO_DO_THE_WORK, otherwise=("apply-for-warrants", "void"))
