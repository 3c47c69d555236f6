"""Papers on the goods' quality are open to whoever may see a warrant for them, and for as long.

Everything else that came with the goods tells who sold what to whom, and stays with the depositor.
"""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q, QuerySet

from exchange.corrections.models import Correction
from receipts.issues.models import Issue
from receipts.quality_papers.models import Certificate
from receipts.reinspection.models import Reinspection
from receipts.store_inspections.models import InspectionOrder
from receipts.warrants.models import Movement, State, Warrant
from rulebook.catalog import product_codes, versions
from toolkit.actors import Actor
from toolkit.db.records import Record
from toolkit.documents import FURTHER_READERS, Document
from warehouses.declarations.models import Declaration
from warehouses.goods import PAPERS_ON_QUALITY
from warehouses.inspections.models import Inspection
from warehouses.intake.models import Arrival
from warehouses.intake.reports import Reports
from warehouses.pieces.models import Piece

REPORT = "Inspection report"
SOURCES = (Arrival, Declaration, Certificate, Inspection)


def _is_on_quality(document: Document) -> bool:
    """A document keeps its kind's label, and not its key."""
    if document.subject_model is Inspection:
        return bool(document.label.template == REPORT)
    return any(
        item.phrase == document.label
        for code in product_codes()
        for book in versions(code)
        for rule in book.goods.documents
        for item in rule.required
        if item.key in PAPERS_ON_QUALITY
    )


class Provenance:
    """Where some warrants' goods came from. It goes by their pieces, since gold warrants trade bars."""

    def __init__(self, warrants: QuerySet[Warrant]) -> None:
        self.warrants = warrants = warrants.exclude(Exists(_made_by_mistake()))
        pieces = Piece.objects.filter(warrants__warrant__in=warrants, arrival__isnull=False)
        in_pieces = list(pieces.values_list("arrival", "lot", "listed__lot").distinct())
        issues = Issue.objects.filter(pk__in=warrants.filter(pieces=None).values("issue"))
        in_tanks = [one for one in Arrival.objects.filter(issues_served__in=issues) if not one.in_pieces]
        found = Arrival.objects.in_bulk({key for key, *_lots in in_pieces})
        self.places = [
            *((found[key], shared, own or "") for key, shared, own in in_pieces),
            *((truck, truck.lot, "") for truck in in_tanks),
        ]
        self.trucks = {truck for truck, *_lots in self.places}

    def inspections(self) -> list[Inspection]:
        """The reports that stand on their lots, and every later one on the goods, passed or failed."""
        reports = Reports(self.trucks, {shared for _truck, shared, _own in self.places})
        lots = {lot for place in self.places for lot in reports.lots(*place)}
        again = Reinspection.objects.filter(warrants__in=self.warrants)
        ordered = InspectionOrder.objects.filter(tested__in=self.warrants)
        later = Inspection.objects.filter(
            _about(Reinspection, again.values("number")) | _about(InspectionOrder, ordered.values("number")),
            state__in=Inspection.REPORTED,
        )
        found = [*(reports.standing[lot] for lot in lots & reports.standing.keys()), *later]
        return sorted(found, key=lambda inspection: inspection.pk)

    def papers(self, inspections: Iterable[Inspection], *, withheld_too: bool = False) -> list[Document]:
        declarations = Declaration.objects.filter(pk__in={truck.declaration_id for truck in self.trucks})
        of_pieces = Certificate.objects.filter(pieces__warrants__warrant__in=self.warrants)
        of_warrants = Certificate.objects.filter(warrants__in=self.warrants)
        documents = Document.objects.filter(
            _about(Arrival, [truck.number for truck in self.trucks])
            | _about(Declaration, declarations.values("number"))
            | _about(Certificate, of_pieces.values("number"))
            | _about(Certificate, of_warrants.values("number"))
            | _about(Inspection, [inspection.number for inspection in inspections])
        )
        shown = documents if withheld_too else documents.filter(withheld=None)
        return [document for document in shown.order_by("pk") if _is_on_quality(document)]


def _made_by_mistake() -> QuerySet[Movement]:
    """The line that declined, recalled or struck out a warrant. Whoever it named never had the goods."""
    undoing = [model._meta.label_lower for model in (Issue, Correction)]
    last = Movement.objects.filter(warrant=OuterRef("pk"), sequence=OuterRef("sequence"))
    return last.filter(state=State.CANCELLED, subject_type__in=undoing)


def _about(model: type[Record], keys: object) -> Q:
    return Q(subject_type=model._meta.label_lower, subject_key__in=keys)


def provenance_of(warrant: Warrant) -> Provenance:
    return Provenance(Warrant.objects.filter(pk=warrant.pk))


def _follows_their_goods(actor: Actor, document: Document) -> bool:
    if document.subject_model not in SOURCES or not _is_on_quality(document):
        return False
    source = document.subject
    theirs = Provenance(Warrant.visible_to(actor).filter(facility=source.facility_id, product=source.product))
    return document in theirs.papers(theirs.inspections() if isinstance(source, Inspection) else ())


FURTHER_READERS.append(_follows_their_goods)
