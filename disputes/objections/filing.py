"""Objecting to goods: the same rules, whichever record they came through."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import attach_evidence, enter, objections
from disputes.objections.conditions import out_of_time, report_problems, unmet
from disputes.objections.models import Objection
from disputes.windows.listing import window_waits
from disputes.windows.periods import Source, Window, close_windows, windows_of
from exchange.participants.access import Role
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant, the_exchange
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who, current_actor
from toolkit.db.records import about
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, NoteField
from toolkit.forms.selection import SelectionField
from toolkit.forms.uploads import EvidenceField, UploadField
from toolkit.timeline import record

Ground = Objection.Ground
DEAREST_TEST = Decimal(100_000)
"""More is taken for a slip. A ruling can still award it."""
Adapter = Callable[[Any], Source | None]
filed = Signal()
"""Sent by the model of the locked `subject`, with the new `case`."""


class ObjectionForm(ActionForm):
    source_of: Adapter

    ground = forms.ChoiceField(
        label=_("Ground"),
        required=False,
        choices=[(one.value, one.label) for one in (Ground.QUALITY, Ground.QUANTITY)],
    )
    statement = NoteField(label=_("What is wrong"))
    warrants = SelectionField(
        Warrant, label=_("Warrants"), required=False, help_text=_("Name none for all that are still in time.")
    )
    inspector = PartyField(Role.INSPECTOR, label=_("Designated inspector"))
    report_number = forms.CharField(label=_("Report number"), max_length=60)
    reported_on = DayField(
        label=_("Report dated"), required=False, help_text=_("The period runs from this day.")
    )
    report = UploadField(label=_("Inspector's report"))
    test_fee = MoneyField(
        label=_("Cost of the test (CNY)"),
        required=False,
        max_value=DEAREST_TEST,
        help_text=_("If its inspector has not charged it here. The party at fault pays it back."),
    )
    goods_in_place = forms.BooleanField(
        label=_("The goods are still at the warehouse or pickup site"), required=False
    )
    evidence = EvidenceField()

    def prepare(self) -> None:
        if source := type(self).source_of(self.subject):
            self.choices_of("warrants").offer(
                _warrants(source.starts).select_related("facility").order_by("pk")
            )
            self.choices_of("ground").widget.choices = [
                (one, Ground(one).label) for one in source.rule.grounds
            ]
            if not source.rule.goods_in_place:
                self.fields["goods_in_place"].widget = forms.HiddenInput()
            if source.kind != Objection.Kind.OUTBOUND:
                del self.fields["test_fee"]
            if not _runs_from_own_report(source):
                self.fields["reported_on"].widget = forms.HiddenInput()


def _warrants(numbers: Any) -> Any:
    return Warrant.objects.filter(number__in=list(numbers))


def _runs_from_own_report(source: Source) -> bool:
    return source.rule.starts == "report" and None in source.starts.values()


def require_open(actor: Actor, source: Source, assumed_start: date | None = None) -> list[Window]:
    """All the source's windows, of which at least one is open."""
    refuse_if_any([source.bar] if source.bar else [])
    windows = windows_of(source, assumed_start or actor.day)
    if not any(window.is_open(actor.day) for window in windows):
        limit = windows[-1].last_day
        message = Phrase("The last day to object was %(day)s. The goods count as agreed.", day=limit.value)
        raise Refusal(message, citation=limit.citation)
    return windows


def file_against(
    actor: Actor,
    source: Source,
    *,
    statement: str,
    inspector: Participant,
    report_number: str,
    report: Any,
    ground: str = "",
    warrants: Sequence[Warrant] = (),
    reported_on: date | None = None,
    goods_in_place: bool = False,
    evidence: Sequence[Any] = (),
    test_fee: Decimal | None = None,
) -> Objection:
    """The caller holds the lock on the source's record, and has checked who is acting."""
    rule, ground = source.rule, ground or Ground.QUALITY
    windows = require_open(actor, source, _report_day(actor, source, reported_on))
    in_time = {number for window in windows if window.is_open(actor.day) for number in window.numbers}
    named = lock_warrants(actor, warrants or _warrants(in_time))
    refuse_if_any(
        [
            *out_of_time(actor, source, windows, named),
            *unmet(source, named, ground=ground, goods_in_place=goods_in_place),
            *report_problems(source, inspector, report_number),
        ]
    )
    numbers = {warrant.number for warrant in named}
    case = Objection(
        **about(source.subject),
        kind=source.kind,
        ground=ground,
        product=source.book.code,
        claimant=source.claimant,
        respondent=source.respondent,
        decider=source.respondent if rule.decided_by == "warehouse" else the_exchange(),
        inspector=inspector,
        report_number=report_number,
        test_fee=test_fee,
        statement=statement,
        last_day=next(window.last_day for window in windows if window.numbers & numbers),
        citation=source.book.cite(rule),
    )
    enter(actor, case, named, ())
    attach(actor, case, _("Inspector's report"), report)
    attach_evidence(actor, case, evidence)
    record(actor, case, _("Objection filed"))
    objections.refresh(case, actor.day)
    filed.send(type(source.subject), subject=source.subject, case=case)
    return case


def _report_day(actor: Actor, source: Source, reported_on: date | None) -> date | None:
    if source.bar or not _runs_from_own_report(source):
        return None
    citation, first = source.book.cite(source.rule), source.handed_over_on
    if reported_on is None or reported_on > actor.day:
        raise Refusal(
            Phrase("Give the date of the report, today at the latest."),
            field="reported_on",
            citation=citation,
        )
    if first and reported_on < first:
        message = Phrase("The report cannot be older than the handover, %(day)s.", day=first)
        raise Refusal(message, field="reported_on", citation=citation)
    return reported_on


def accept_objections(
    process: Process[Any], source_of: Adapter, *, by: Who, states: tuple[str, ...] = ()
) -> Action[..., Objection]:
    """Give a process its `object` action, its windows among the deadlines, and their nightly closing.

    `source_of` returns None for a record whose product has no objection of that kind. A record that is no
    `Case` has no `states` and is never woken, so its adapter calls `close_windows` itself.
    """

    def source_for(subject: Any) -> Source:
        source = source_of(subject)
        assert source, "`by` admits nobody without one"
        return source

    @process.action(
        _("Object to the goods"),
        name="object",
        done=_("Objection filed"),
        by=Who(
            Phrase("%(who)s, for goods whose rulebook allows an objection", who=by.label),
            lambda actor, subject: by.includes(actor, subject) and source_of(subject) is not None,
        ),
        states=states,
        check=lambda actor, subject: require_open(actor, source_for(subject)),
        form=type("ObjectionForm", (ObjectionForm,), {"source_of": staticmethod(source_of)}),
        remedy=put_right_by("objections/withdraw", "objections/answer"),
    )
    def file_objection(actor: Actor, subject: Any, **inputs: Any) -> Objection:
        return file_against(actor, source_for(subject), **inputs)

    def close_spent(actor: Actor, subject: Any) -> None:
        close_windows(actor, source_for(subject))

    @process.waits
    def windows(subject: Any) -> Iterator[Wait]:
        source = source_of(subject) if not states or subject.state in states else None
        return window_waits(source, current_actor().day, close_spent)

    return file_objection
