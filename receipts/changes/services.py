"""A facility moves goods to another slot by itself. The exchange approves any change to what they are."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from datetime import date
from functools import reduce
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import EXCHANGE, OPERATING_ROLES, THE_FACILITY, role
from receipts.changes.models import Change
from receipts.changes.of_pieces import change_piece, piece_change_problems, settle_again
from receipts.changes.slots import slot_problems, tell_if_not_known_indoors
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import State as WarrantState
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, refuse_if_any
from rulebook.intake import ListedPiece, form_problems, grade_problems, named_grade
from rulebook.intake.likeness import Likeness
from rulebook.intake.piece_checks import dimension_problems
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.fields import DayField, ReasonForm
from toolkit.forms.uploads import UploadField
from toolkit.wording import as_phrase
from warehouses.brands.checks import brand_problems
from warehouses.pieces.models import Piece

State = Change.State
changes = ClaimProcess(Change, ends=(State.MADE, State.REJECTED, State.WITHDRAWN, State.LAPSED))


class ChangeForm(ReasonForm):
    field_order = ["warrants", "slot", "producer", "brand", "grade", "size", "goods_date"]

    warrants = claims.WarrantsField(spot_too=True)
    slot = forms.CharField(
        label=_("New slot or tank"),
        max_length=40,
        required=False,
        help_text=_("For goods that must be stored indoors, you state that it is indoors."),
    )
    producer = forms.CharField(label=_("New producer"), max_length=120, required=False)
    brand = forms.CharField(label=_("New brand"), max_length=60, required=False)
    grade = forms.CharField(label=_("New grade"), max_length=60, required=False)
    size = forms.CharField(label=_("New size"), max_length=60, required=False)
    goods_date = DayField(
        label=_("New goods date"), required=False, help_text=_("Validity is worked out again.")
    )
    document = UploadField(label=_("Evidence"), required=False)


@changes.start(
    _("Change slot or data"),
    done=_("Change entered"),
    by=role(Phrase("a facility's staff"), *OPERATING_ROLES),
    form=ChangeForm,
    remedy=put_right_by("withdraw", "amend"),
    help=_(
        "Fill in only what changes. A new slot takes effect at once; the rest needs the exchange's approval."
    ),
)
def apply_for_change(
    actor: Actor, *, warrants: Sequence[Warrant], document: Any = None, **values: Any
) -> Change:
    change, warrants = claims.draft(actor, Change, warrants, as_holder=False, **values)
    book = rulebook_for(change.product, actor.day)
    change.grade = named_grade(book, change.grade, warrants[0].origin) or change.grade
    claims.take(actor, change, warrants, _("Change applied for"), problems=change_problems(change, warrants))
    if document:
        attach(actor, change, _("Evidence"), document)
    if change.needs_approval:
        endings.tell(actor, change, _("The facility applied to change the data of your warrants."))
    else:
        make(actor, change, warrants)
        change.save()
    return change


def change_problems(change: Change, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    if change.piece_id:
        yield from piece_change_problems(change, warrants[0])
        return
    values = change.new_values
    if all(getattr(warrant, name) == value for warrant in warrants for name, value in values.items()):
        yield Problem(Phrase("Give at least one value that differs from the warrants' own."))
    if change.producer or change.brand:
        book = rulebook_for(change.product, change.opened_on)
        names = {
            (one.origin, change.producer or one.producer, change.brand or one.brand, one.issued_on)
            for one in warrants
        }
        for origin, producer, brand, issued in sorted(names):
            # A correction of the record: the brand counts if it is listed now, or was at issue.
            problems = brand_problems(book, origin, producer, brand, change.opened_on)
            if problems and brand_problems(book, origin, producer, brand, issued):
                yield from problems
    if change.grade or change.size:
        yield from _description_problems(change, warrants)
    yield from slot_problems(change, warrants)
    issued = min(warrant.issued_on for warrant in warrants)
    if change.goods_date and change.goods_date > issued:
        message = Phrase("The goods date cannot be after the day of issue, %(day)s.", day=issued)
        yield Problem(message, "goods_date")


def _description_problems(change: Change, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    book = rulebook_for(change.product, change.opened_on)
    described = {(one.origin, change.grade or one.grade, change.size or one.size) for one in warrants}
    for origin, grade, size in sorted(described):
        yield from grade_problems(book, grade, origin, size)
        yield from form_problems(book, elsewhere=f"{grade} {size}".strip())
        yield from dimension_problems(
            book, Likeness(book, origin), ListedPiece(0, "", grade=grade, size=size)
        )


@changes.action(
    _("Approve"), done=_("Approved"), by=EXCHANGE, states=Change.HOLDING, remedy=put_right_by("amend")
)
def approve(actor: Actor, change: Change) -> None:
    warrants = claims.lock_held(actor, change)
    endings.require_live(warrants)
    refuse_if_any(change_problems(change, warrants) if change.piece_id else slot_problems(change, warrants))
    make(actor, change, warrants)


@changes.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=Change.HOLDING,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, change: Change, *, reason: str) -> None:
    endings.call_off(actor, change, State.REJECTED, _("Change rejected"), reason)


@changes.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_FACILITY,
    states=Change.HOLDING,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, change: Change) -> None:
    endings.call_off(actor, change, State.WITHDRAWN, _("Change withdrawn"))


def make(actor: Actor, change: Change, warrants: Sequence[Warrant]) -> None:
    if change.piece_id:
        _change_piece(actor, change, warrants[0])
    else:
        _change_warrants(actor, change, warrants)
    change.state = State.MADE
    tell_if_not_known_indoors(actor, change, warrants)
    endings.tell(actor, change, _("The warrants' data has been changed."))


def _change_piece(actor: Actor, change: Change, warrant: Warrant) -> None:
    values, of_the_piece = change_piece(change, warrant)
    text = _old_and_new(warrant, values, of_the_piece)
    journal.move(actor, [warrant], text, change, **values, **journal.UNCLAIMED)
    if change.piece_weight:
        settle_again(actor, change)


def _change_warrants(actor: Actor, change: Change, warrants: Sequence[Warrant]) -> None:
    by_last_day = defaultdict(list)
    for warrant in warrants:
        by_last_day[_last_day(warrant, change.goods_date)].append(warrant)
    for last_day, alike in by_last_day.items():
        values = change.new_values | {"valid_through": last_day}
        texts = {warrant.pk: _old_and_new(warrant, values) for warrant in alike}
        if last_day and last_day < actor.day:
            values["state"] = WarrantState.SPOT
        elif change.goods_date:
            values["state"] = WarrantState.LIVE
        journal.move(actor, alike, texts, change, **values, **journal.UNCLAIMED)
    if change.slot:
        Piece.objects.filter(warrants__warrant__in=warrants, warrants__bound=True).update(slot=change.slot)


def _last_day(warrant: Warrant, goods_date: date | None) -> date | None:
    if goods_date in (None, warrant.goods_date):
        return warrant.valid_through
    corrected = copy(warrant)
    corrected.goods_date = goods_date
    return corrected.validity.value


def _old_and_new(
    warrant: Warrant, values: dict[str, Any], others: Sequence[tuple[Phrase, object, object]] = ()
) -> Phrase:
    fields: Any = Warrant._meta
    own = [
        (as_phrase(fields.get_field(name).verbose_name), getattr(warrant, name), new)
        for name, new in values.items()
    ]
    differences = [
        Phrase("%(field)s: %(old)s → %(new)s", field=label, old=old or "—", new=new)
        for label, old, new in (*others, *own)
        if old != new
    ]
    if not differences:
        return Phrase("Already as the change asked")
    listed = reduce(
        lambda first, second: Phrase("%(first)s; %(second)s", first=first, second=second), differences
    )
    return Phrase("Changed %(differences)s", differences=listed)


@changes.waits
def _waits(change: Change) -> Iterator[Wait]:
    if change.state == State.APPLIED:
        yield Wait(_("Decide on the change to warrants"), None, TO_DECIDE, approve, otherwise=("withdraw",))
        yield from endings.lapse_on_expiry(change)
