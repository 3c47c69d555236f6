"""The documents that must come with the goods."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from exchange.participants.access import THE_OWNER
from rulebook.catalog import product_codes, versions
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema import for_origin
from rulebook.schema.base import Item
from rulebook.text import Phrase
from toolkit.actions.remedies import (
    DO_IT_AGAIN,
)
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.uploads import UploadField, UploadsField
from warehouses.declarations.models import Declaration
from warehouses.goods import PAPERS_ON_QUALITY
from warehouses.intake.models import Arrival
from warehouses.intake.process import THE_WAREHOUSE, arrivals

ENTERED_BY_THE_INSPECTOR = "inspection_report"
BY_NOTICE = Item(key="by_notice", label=gettext_noop("Documents that the exchange's notice asks for"))


def required_papers(arrival: Arrival) -> list[Item]:
    book = arrival.book
    rule = book.goods.documents_for(arrival.customs_status)
    if rule is None:
        return []
    inspected = for_origin(book.warehouse.inspection, arrival.origin)
    listed = [item for item in rule.required if not (inspected and item.key == ENTERED_BY_THE_INSPECTOR)]
    return listed or ([BY_NOTICE] if rule.set_by_notice else [])


def accepted_papers(arrival: Arrival) -> list[Item]:
    """Where a notice of the exchange may add to the rulebook's list, its documents have a place too."""
    rule, required = arrival.book.goods.documents_for(arrival.customs_status), required_papers(arrival)
    return [*required, BY_NOTICE] if rule and rule.set_by_notice and BY_NOTICE not in required else required


def missing_papers(arrival: Arrival) -> Iterator[Problem]:
    citation = arrival.book.cite(arrival.book.goods.documents_for(arrival.customs_status))
    for item in required_papers(arrival):
        if item.key not in arrival.papers and item.key not in arrival.declaration.papers:
            yield Problem(Phrase("Not uploaded: %(document)s.", document=item.phrase), citation=citation)


class PapersForm(ActionForm):
    others = UploadsField(label=_("Other documents"), required=False)

    def required(self) -> Iterable[Item]:
        return accepted_papers(self.subject)

    def prepare(self) -> None:
        fields = {item.key: _upload_of(item) for item in self.required()}
        for key in fields.keys() & set(self.subject.papers):
            fields[key].help_text = _("Already uploaded. A new file is kept beside the first.")
        self.fields = {**fields, "others": self.fields["others"]}


def _upload_of(item: Item) -> UploadField:
    follows = _("Whoever comes to hold these goods can read it.") if item.key in PAPERS_ON_QUALITY else ""
    return UploadField(label=_(item.label), required=False, help_text=follows)


# The API's description and the timeline read the class, so it names every product's documents.
PapersForm.base_fields.update(
    (item.key, _upload_of(item))
    for code in product_codes()
    for book in versions(code)
    for rule in book.goods.documents
    for item in (*rule.required, BY_NOTICE)
)


@arrivals.action(
    _("Upload documents"),
    done=_("Documents uploaded"),
    by=THE_WAREHOUSE | THE_OWNER,
    states=Arrival.MAY_LACK_PAPERS,
    form=PapersForm,
    help=_("Upload what you have; the rest can follow."),
    remedy=DO_IT_AGAIN,
)
def upload_documents(actor: Actor, arrival: Arrival, *, others: Any = (), **uploads: Any) -> None:
    file_papers(actor, arrival, accepted_papers(arrival), uploads, others)


def file_papers(
    actor: Actor, subject: Arrival | Declaration, needed: Iterable[Item], uploads: dict[str, Any], others: Any
) -> None:
    required = {item.key: item for item in needed}
    given = {key: upload for key, upload in uploads.items() if upload}
    refuse_if_any(
        Problem(Phrase("These goods need no such document."), key) for key in given if key not in required
    )
    if not given and not others:
        raise Refusal(Phrase("Choose at least one file."))
    for key, upload in given.items():
        attach(actor, subject, required[key].phrase, upload)
    for upload in others:
        attach(actor, subject, _("Other document"), upload)
    subject.papers = sorted({*subject.papers, *given})
