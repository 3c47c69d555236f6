"""A stock count, from the warehouse's sheet to the exchange's finding."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.core.files.base import ContentFile
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, Role, role
from exchange.participants.models import the_exchange
from exchange.products import ProductField
from receipts.counts.books import stock_on_the_books
from receipts.counts.models import Difference, StockCount
from receipts.counts.reconcile import reconcile
from receipts.counts.scans import is_scanned, read_scans
from receipts.counts.sheets import read_count
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField, ReasonForm, RecordField
from toolkit.forms.files import FileForm
from toolkit.forms.uploads import DataFileField, UploadField
from warehouses.facilities.models import Facility

State = StockCount.State
counts = Process(StockCount, ends=(State.MATCHED, State.CLOSED, State.WITHDRAWN))


class SheetField(DataFileField):
    megabytes = UploadField.megabytes


class CountForm(FileForm):
    private = ("pasted",)

    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    product = ProductField()
    file = SheetField(label=_("Count sheet"), required=False)
    pasted = NoteField(
        label=_("Or paste the rows with their header, or scan labels"), required=False, max_length=1_000_000
    )
    slot = forms.CharField(
        label=_("Slot"), max_length=40, required=False, help_text=_("For scanned labels, and rows with none.")
    )
    partial = forms.BooleanField(label=_("Only the slots named were counted"), required=False)

    def prepare(self) -> None:
        self.choices_of("facility").narrow(operator=self.actor.party_id)
        self.fields["pasted"].widget.attrs |= {"rows": 6, "data-scanned": True}


@counts.start(
    _("Send a stock count"),
    done=_("Reconciled"),
    by=role(Phrase("warehouse staff"), Role.WAREHOUSE),
    form=CountForm,
    remedy=put_right_by("withdraw"),
    help=_(
        "Columns: piece number or label code (件号), slot (货位 or 罐号) and weight (重量). A row without a "
        "piece gives the whole of a slot or tank. Warrants and loose goods are checked as they stand now."
    ),
)
def send_count(
    actor: Actor,
    *,
    facility: Facility,
    product: str,
    file: Any = None,
    pasted: str = "",
    partial: bool = False,
    slot: str = "",
) -> StockCount:
    count = StockCount(facility=facility, product=product, partial=partial, opened_on=actor.day)
    (THE_FACILITY | EXCHANGE).require(actor, count)
    if bool(file) == bool(pasted):
        raise Refusal(Phrase("Upload a sheet or paste the rows, but not both."), field="file")
    sheet, field = (file, "file") if file else (ContentFile(pasted.encode(), "count.txt"), "pasted")
    book = rulebook_for(product, actor.day)
    here = facility.pieces.filter(product=product, in_stock=True)
    if pasted and is_scanned(pasted, here):
        rows = read_scans(pasted, here, field=field)
        if partial and not (slot or all(row.slot for row in rows)):
            raise Refusal(Phrase("Name the slot in which these labels were scanned."), field="slot")
    else:
        sheet.seek(0)
        rows = read_count(str(sheet.name), sheet.read(), book.unit, field=field)
    rows = [row if row.slot else replace(row, slot=slot) for row in rows]
    stock = stock_on_the_books(book, facility)
    differences, count.warrant_count = reconcile(stock, rows, partial=partial, field=field)
    count.row_count, count.difference_count = len(rows), len(differences)
    count.state = State.DIFFERENT if differences else State.MATCHED
    count.save()
    for difference in differences:
        difference.count, difference.product = count, product
    Difference.objects.bulk_create(differences, batch_size=2000)
    attach(actor, count, _("Count sheet"), sheet)
    if differences:
        text = Phrase(
            "Differences in a stock count at %(warehouse)s: %(count)s",
            warehouse=facility,
            count=len(differences),
        )
        notify({the_exchange().pk, facility.operator_id} - {actor.party_id}, count, text)
    return count


class ExplanationForm(ActionForm):
    edits = True

    explanation = NoteField(label=_("Explanation"))
    evidence = UploadField(label=_("Evidence"), required=False)


@counts.action(
    _("Explain the differences"),
    done=_("Explained"),
    by=THE_FACILITY,
    states=(State.DIFFERENT, State.EXPLAINED),
    form=ExplanationForm,
    remedy=put_right_by("explain", "send-back"),
)
def explain(actor: Actor, count: StockCount, *, explanation: str, evidence: Any = None) -> None:
    count.state, count.explanation = State.EXPLAINED, explanation
    if evidence:
        attach(actor, count, _("Evidence"), evidence)


@counts.action(
    _("Send back"),
    done=_("Sent back"),
    by=EXCHANGE,
    states=(State.EXPLAINED,),
    form=ReasonForm,
    remedy=put_right_by("explain", "close"),
)
def send_back(actor: Actor, count: StockCount, *, reason: str) -> None:
    count.state = State.DIFFERENT
    notify(
        [count.facility.operator_id],
        count,
        Phrase("The explanation was sent back: %(reason)s", reason=reason),
    )


class FindingForm(ActionForm):
    finding = NoteField(label=_("Finding"))


@counts.action(
    _("Close"),
    done=_("Closed"),
    by=EXCHANGE,
    states=(State.DIFFERENT, State.EXPLAINED),
    form=FindingForm,
    remedy=put_right_by("reopen", "withdraw"),
    help=_("Closing changes no warrant. Correct a slot with a change to the warrant."),
)
def close(actor: Actor, count: StockCount, *, finding: str) -> None:
    count.state, count.finding = State.CLOSED, finding
    notify(
        [count.facility.operator_id], count, Phrase("The stock count is closed: %(finding)s", finding=finding)
    )


@counts.waits
def _waits(count: StockCount) -> Iterator[Wait]:
    if count.state == State.DIFFERENT:
        label = _("Explain the differences in the stock count")
        yield Wait(label, count.facility.operator_id, TO_DECIDE, explain, otherwise=("close",))
    elif count.state == State.EXPLAINED:
        yield Wait(
            _("Decide on the differences in the stock count"), None, TO_DECIDE, close, otherwise=LAST_RESORT
        )
