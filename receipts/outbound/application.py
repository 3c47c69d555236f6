"""An outbound, from the owner's application to the check of the collector at the gate."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import in_place_of, is_overdue
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, EXCHANGE, THE_FACILITY, THE_OWNER, is_exchange
from receipts.outbound.briefing import BriefedForm
from receipts.outbound.models import Outbound
from receipts.outbound.password import challenge_collector, renew_password, require_unlocked
from receipts.warrants import claims
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply, WrongState
from toolkit.actions.remedies import DO_IT_AGAIN, ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, ReasonForm
from warehouses.facilities.models import Facility
from warehouses.inspections.services import call_off_unreported
from warehouses.liquids.checks import outbound_problems

State, Method = Outbound.State, Outbound.Method
outbounds = ClaimProcess(
    Outbound, ends=(State.COMPLETED, State.SPOT_TAKEN, State.WITHDRAWN, State.REFUSED), rests=(State.LAPSED,)
)
THE_KEEPER = THE_FACILITY | in_place_of("facility__operator")


class CollectorForm(ActionForm):
    private = ("collector_id",)

    method = forms.ChoiceField(label=_("Method"), choices=Method, initial=Method.OWNER)
    collector = forms.CharField(
        label=_("Collector"),
        max_length=60,
        help_text=_("For a shipment, whoever gives the warehouse the order."),
    )
    collector_id = forms.CharField(label=_("Collector's ID number"), min_length=6, max_length=30)
    phone = forms.CharField(label=_("Phone"), max_length=30)
    agent = forms.CharField(label=_("Agent, if one collects"), max_length=120, required=False)
    ship_to = forms.CharField(
        label=_("Consignee and address, for a shipment"), max_length=200, required=False
    )


class OutboundForm(CollectorForm):
    field_order = ("warrants", "planned_on")

    warrants = claims.WarrantsField(spot_too=True, kind=Facility.Kind.WAREHOUSE)
    planned_on = DayField(label=_("Planned day"), required=False)


def _collector_problems(outbound: Outbound) -> Iterator[Problem]:
    if (outbound.method == Method.AGENT) != bool(outbound.agent):
        yield Problem(Phrase("Name an agent if one collects, and only then."), "agent")
    if (outbound.method == Method.SHIPMENT) != bool(outbound.ship_to):
        yield Problem(
            Phrase("Give a consignee and address if the warehouse ships, and only then."), "ship_to"
        )


def _with_password(outbound: Outbound, password: str) -> Reply:
    message = Phrase("The pickup password of %(outbound)s. Give it only to the collector.", outbound=outbound)
    return Reply(outbound, message, secret=password)


def lodge(
    actor: Actor, outbound: Outbound, warrants: Sequence[Warrant], problems: Iterable[Problem]
) -> Reply:
    """Claim the locked warrants for a drafted outbound, and hand the applicant its password."""
    password = renew_password(outbound)
    found = [*problems, *_collector_problems(outbound)]
    claims.take(actor, outbound, warrants, _("Outbound applied for"), problems=found)
    if actor.party_id != outbound.owner_id:
        notify([outbound.owner_id], outbound, _("Your member has applied to take your goods out."))
    return _with_password(outbound, password)


def unmet_minimum(outbound: Outbound) -> Problem | None:
    problems = outbound_problems(
        outbound.book, quantity=outbound.quantity, leaving=False, applied_on=outbound.opened_on
    )
    return next(problems, None)


def _application_problems(actor: Actor, outbound: Outbound, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    book = outbound.book
    yield from outbound_problems(
        book, quantity=outbound.quantity, waived=True, leaving=False, applied_on=actor.day
    )
    if book.over_short_settlement.adds_premium and len({(one.brand, one.grade) for one in warrants}) > 1:
        message = Phrase("Apply for each brand and grade apart: the over-short is paid at its own premium.")
        yield Problem(message, "warrants", book.cite(book.over_short_settlement))
    if outbound.facility.kind != Facility.Kind.WAREHOUSE:
        yield Problem(Phrase("These are factory warrants. Apply for a pickup instead."), "warrants")
    if book.bullion:
        message = Phrase("The exchange picks the vault and the bars. Use “Apply to take gold out”.")
        yield Problem(message, "warrants", book.cite(book.bullion.exchange_picks_vault_and_bars))
    if outbound.planned_on and outbound.planned_on < actor.day:
        yield Problem(Phrase("The planned day must be %(today)s or later.", today=actor.day), "planned_on")


@outbounds.start(
    _("Apply for outbound"),
    done=_("Applied for"),
    by=ANY_HOLDER,
    form=OutboundForm,
    help=_(
        "For goods in a warehouse, also once they have turned to spot. The pickup password is shown once."
    ),
    remedy=put_right_by("withdraw", "ask-to-stop", "change-collector"),
)
def apply_for_outbound(
    actor: Actor, *, warrants: Sequence[Warrant], planned_on: date | None = None, **collector: Any
) -> Reply:
    outbound, locked = claims.draft(actor, Outbound, warrants, planned_on=planned_on, **collector)
    return lodge(actor, outbound, locked, _application_problems(actor, outbound, locked))


class ApprovalForm(BriefedForm):
    small_lot_agreed = forms.BooleanField(label=_("We agree to less than the minimum"), required=False)

    def prepare(self) -> None:
        if not unmet_minimum(self.subject):
            del self.fields["small_lot_agreed"]


@outbounds.action(
    _("Approve"),
    done=_("Approved"),
    by=THE_KEEPER,
    states=(State.APPLIED,),
    form=ApprovalForm,
    remedy=put_right_by("refuse", "withdraw"),
)
def approve(actor: Actor, outbound: Outbound, *, small_lot_agreed: bool = False) -> None:
    if problem := unmet_minimum(outbound):
        if not small_lot_agreed:
            raise Refusal(problem.message, field="small_lot_agreed", citation=problem.citation)
        outbound.small_lot_agreed = True
    outbound.state, outbound.ready_on = State.APPROVED, actor.day
    if is_exchange(actor):
        notify(
            outbound.parties, outbound, _("The exchange has approved the outbound in the warehouse's place.")
        )
    else:
        notify([outbound.owner_id], outbound, _("The warehouse has approved the outbound."))


def require_no_notice(_actor: Actor, outbound: Outbound) -> None:
    if outbound.notified_on and (bullion := outbound.book.bullion):
        raise Refusal(
            Phrase("The shipping notice has been given, and the over-short is settled on it."),
            citation=outbound.book.cite(bullion.exchange_picks_vault_and_bars),
        )


def _require_untouched(actor: Actor, outbound: Outbound) -> None:
    require_no_notice(actor, outbound)
    if outbound.has_begun:
        raise Refusal(Phrase("Goods have already left. Stop the outbound to free the untouched warrants."))


def require_not_overruled(actor: Actor, outbound: Outbound) -> None:
    """A warehouse that could end a restored outbound again could earn storage for ever."""
    if not outbound.restored_on or is_exchange(actor) or outbound.stop_asked_on:
        return
    if not is_overdue(actor, outbound, outbound.owner):
        raise Refusal(Phrase("The outbound was restored, so only the owner or the exchange can end it."))


def _require_refusable(actor: Actor, outbound: Outbound) -> None:
    _require_untouched(actor, outbound)
    require_not_overruled(actor, outbound)


THE_DECIDER = Who(
    Phrase("the warehouse's staff or, for gold, exchange staff"),
    lambda actor, outbound: (EXCHANGE if outbound.book.bullion else THE_FACILITY).includes(actor, outbound),
)


@outbounds.action(
    _("Refuse"),
    done=_("Refused"),
    by=THE_DECIDER | in_place_of("owner"),
    states=Outbound.HOLDING,
    form=ReasonForm,
    check=_require_refusable,
    danger=True,
    remedy=put_right_by("restore", "new", "gold"),
)
def refuse(actor: Actor, outbound: Outbound, *, reason: str) -> None:
    claims.release(actor, outbound, _("Outbound refused"))
    call_off_unreported(actor, outbound, reason)
    outbound.state = State.REFUSED
    notify([outbound.owner_id], outbound, Phrase("The outbound was refused: %(reason)s", reason=reason))


@outbounds.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_OWNER,
    states=(State.APPLIED, State.ALLOCATING, State.APPROVED),
    check=_require_untouched,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, outbound: Outbound) -> None:
    claims.release(actor, outbound, _("Outbound withdrawn"))
    call_off_unreported(actor, outbound, Phrase("Outbound withdrawn"))
    outbound.state = State.WITHDRAWN
    notify([outbound.facility.operator_id], outbound, _("The owner has withdrawn the outbound."))


# Once the collector has been checked the goods may be on the truck, so the owner can no longer step in.
BEFORE_THE_GATE = (State.APPLIED, State.ALLOCATING, State.APPROVED, State.LAPSED)


def _require_no_other_end(actor: Actor, outbound: Outbound) -> None:
    """The exchange takes a silent owner's place only where the warrants cannot simply go back."""
    if is_exchange(actor) and not (outbound.has_begun or outbound.notified_on):
        raise Refusal(Phrase("Nothing has left yet, so refuse the outbound instead."))


def _renew(actor: Actor, outbound: Outbound) -> Reply:
    if is_exchange(actor):
        notify(
            outbound.parties, outbound, _("The exchange has set a new pickup password in the owner's place.")
        )
    return _with_password(outbound, renew_password(outbound))


@outbounds.action(
    _("Reset the pickup password"),
    done=_("Pickup password reset"),
    by=THE_OWNER | in_place_of("owner"),
    states=BEFORE_THE_GATE,
    check=_require_no_other_end,
    remedy=DO_IT_AGAIN,
    help=_("The old password stops working, and the count of wrong tries starts again."),
)
def reset_password(actor: Actor, outbound: Outbound) -> Reply:
    return _renew(actor, outbound)


class ChangeForm(CollectorForm):
    def prepare(self) -> None:
        for name, field in self.fields.items():
            if name not in self.private:
                field.initial = getattr(self.subject, name)


def _require_between_loads(actor: Actor, outbound: Outbound) -> None:
    _require_no_other_end(actor, outbound)
    if outbound.state == State.VERIFIED and not outbound.has_begun:
        raise WrongState(Phrase("This is not possible from the collector's check until a load has left."))


@outbounds.action(
    _("Change the collector"),
    done=_("Collector changed"),
    by=THE_OWNER | in_place_of("owner"),
    states=(*BEFORE_THE_GATE, State.VERIFIED),
    remedy=DO_IT_AGAIN,
    form=ChangeForm,
    check=_require_between_loads,
    help=_("The new collector gets a new password, and is checked before anything more leaves."),
)
def change_collector(actor: Actor, outbound: Outbound, **collector: Any) -> Reply:
    for name in CollectorForm.base_fields:
        setattr(outbound, name, collector.get(name, ""))
    refuse_if_any(_collector_problems(outbound))
    if outbound.state == State.VERIFIED:
        outbound.state, outbound.ready_on = State.APPROVED, actor.day
        notify([outbound.facility.operator_id], outbound, _("The owner has changed the collector."))
    return _renew(actor, outbound)


class GateForm(BriefedForm):
    private = ("password", "collector_id")

    password = forms.CharField(
        label=_("Pickup password"), max_length=40, widget=forms.PasswordInput({"autocomplete": "off"})
    )
    collector_id = forms.CharField(
        label=_("Number on the ID shown"), max_length=30, widget=forms.TextInput({"autocomplete": "off"})
    )


def require_collectable(actor: Actor, outbound: Outbound) -> None:
    require_unlocked(outbound)
    if outbound.shipping_day and actor.day < outbound.shipping_day and (bullion := outbound.book.bullion):
        message = Phrase("The shipping day is %(day)s.", day=outbound.shipping_day)
        raise Refusal(message, citation=outbound.book.cite(bullion.collection))


@outbounds.action(
    _("Check the collector"),
    done=_("Password and ID checked"),
    by=THE_KEEPER,
    states=(State.APPROVED,),
    remedy=put_right_by("stop", "ask-to-stop", "change-collector"),
    form=GateForm,
    check=require_collectable,
    challenge=challenge_collector,
    help=_("The collector types the password. Copy the number from the ID, once you have seen it is theirs."),
)
def check_collector(actor: Actor, outbound: Outbound, *, password: str, collector_id: str) -> None:
    outbound.state, outbound.checked_on = State.VERIFIED, actor.day
