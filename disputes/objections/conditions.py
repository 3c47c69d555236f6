"""What an objection to goods must meet, once a period to object is open."""

from collections.abc import Iterator, Sequence
from unicodedata import normalize

from disputes.objections.models import Objection
from disputes.windows.periods import Source, Window
from exchange.participants.access import Role
from exchange.participants.models import Participant
from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import State, Warrant
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.inspections.models import Inspection


def out_of_time(
    actor: Actor, source: Source, windows: Sequence[Window], named: Sequence[Warrant]
) -> Iterator[Problem]:
    if others := [warrant for warrant in named if warrant.number not in source.starts]:
        message = Phrase(
            "%(warrants)s: not handed over under %(case)s.", warrants=name_some(others), case=source.subject
        )
        yield Problem(message, "warrants")
    for window in windows:
        if not window.is_open(actor.day) and (late := [one for one in named if one.number in window.numbers]):
            message = Phrase(
                "%(warrants)s: the last day to object was %(day)s.",
                warrants=name_some(late),
                day=window.last_day.value,
            )
            yield Problem(message, "warrants", window.last_day.citation)


def unmet(
    source: Source, named: Sequence[Warrant], *, ground: str, goods_in_place: bool
) -> Iterator[Problem]:
    rule = source.rule
    citation = source.book.cite(rule)
    if ground not in rule.grounds:
        yield Problem(Phrase("This kind of objection covers quality only."), "ground", citation)
    if not rule.goods_in_place:
        return
    if not goods_in_place:
        yield Problem(
            Phrase("The goods must still be at the warehouse or pickup site."), "goods_in_place", citation
        )
    # Where the period runs from the cancellation, a cancelled warrant says nothing of where its goods are.
    if rule.starts != "cancellation" and (gone := _gone(named)):
        yield Problem(
            Phrase("%(warrants)s: the goods have left.", warrants=name_some(gone)), "warrants", citation
        )


def _gone(warrants: Sequence[Warrant]) -> list[Warrant]:
    cancelled = [one for one in warrants if one.state == State.CANCELLED]
    in_stock = WarrantPiece.objects.filter(warrant__in=cancelled, piece__in_stock=True)
    still_there = set(in_stock.values_list("warrant", flat=True))
    return [one for one in cancelled if one.pk not in still_there]


def report_problems(source: Source, inspector: Participant, report_number: str) -> Iterator[Problem]:
    book = source.book
    if inspector.role != Role.INSPECTOR or not inspector.active:
        message = Phrase("The report must come from a designated inspector.")
        yield Problem(message, "inspector", book.cite(source.rule))
    if book.complaint and book.complaint.report_covers_one_piece:
        on_complaints = Inspection.objects.filter(subject_type=Objection._meta.label_lower)
        reports = on_complaints.filter(inspector=inspector).only("report_number", "lot")
        cited = _bare(report_number)
        if found := next((one for one in reports if cited and _bare(one.report_number) == cited), None):
            message = Phrase("This report holds for coil %(coil)s alone.", coil=found.lot)
            yield Problem(message, "report_number", book.cite(book.complaint))


def _bare(number: str) -> str:
    """The same, whatever the width, the case and the punctuation."""
    return "".join(filter(str.isalnum, normalize("NFKC", number).casefold()))
