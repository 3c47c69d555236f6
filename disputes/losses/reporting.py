"""Damage or loss in store is reported by the warehouse (Civil Code art. 912), or raised over its silence."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from disputes.losses.holds import hold, mingled_with, third_party_of
from disputes.losses.models import LossReport
from disputes.objections.cases import Kind, attach_evidence, objections
from disputes.objections.models import Objection
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, EXCHANGE, Role, acts_for, is_exchange, role
from exchange.participants.models import Participant, the_exchange
from receipts.counts.models import Difference, StockCount
from receipts.counts.services import counts
from receipts.freezes.layers import lock_with_cases
from receipts.warrants import journal
from receipts.warrants.claims import WarrantsField
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, NotAllowed
from toolkit.clock import DAY
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField
from toolkit.forms.selection import name_some
from toolkit.forms.uploads import EvidenceField
from toolkit.timeline import record
from warehouses.facilities.models import Facility

Ground = Objection.Ground
QUIET_PERIOD = 90 * DAY
"""Whoever raised a dismissed or withdrawn dispute must have it reopened to hold those warrants again."""
WHAT_FOLLOWS = _("The warrants are held until the exchange rules, whatever else claims them.")


class StoredWarrantsField(WarrantsField):
    only_at_warehouses = True

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", _("Of one product, at one warehouse. Free or not."))
        super().__init__(spot_too=True, claimed_too=True, kind=Facility.Kind.WAREHOUSE, **options)


class LossForm(ActionForm):
    private = ("warrants", "statement", "evidence")

    warrants = StoredWarrantsField()
    ground = forms.ChoiceField(
        label=_("The goods are"),
        choices=[(Ground.QUALITY.value, _("Damaged")), (Ground.QUANTITY.value, _("Missing or destroyed"))],
    )
    statement = NoteField(label=_("What happened, and when"), help_text=_("Every holder concerned reads it."))
    evidence = EvidenceField()


@objections.start(
    _("Report damage or loss"),
    name="report-loss",
    done=_("Damage or loss reported"),
    by=role(Phrase("warehouse staff"), Role.WAREHOUSE) | EXCHANGE,
    form=LossForm,
    danger=True,
    help=WHAT_FOLLOWS,
    remedy=put_right_by("add-evidence", "deny-loss", "dismiss"),
)
def report_loss(
    actor: Actor,
    *,
    warrants: Sequence[Warrant],
    ground: str,
    statement: str | Phrase,
    evidence: Sequence[Any] = (),
) -> Reply:
    locked = lock_with_cases(actor, warrants)
    if not (is_exchange(actor) or all(one.facility.operator_id == actor.party_id for one in locked)):
        raise NotAllowed(Phrase("These warrants are at another facility."), field="warrants")
    raiser = the_exchange() if is_exchange(actor) else actor.user.participant
    return _open_disputes(actor, raiser, locked, ground, statement, evidence)


@objections.start(
    _("Claim for damage or loss"),
    name="claim-loss",
    done=_("Damage or loss claimed"),
    by=ANY_HOLDER,
    form=LossForm,
    danger=True,
    help=WHAT_FOLLOWS,
    remedy=put_right_by("withdraw", "answer", "dismiss"),
)
def claim_loss(
    actor: Actor, *, warrants: Sequence[Warrant], ground: str, statement: str, evidence: Sequence[Any] = ()
) -> Reply:
    locked = lock_with_cases(actor, warrants)
    if len({one.holder_id for one in locked}) != 1:
        raise Refusal(
            Phrase("Name warrants of one holder and one product, at one facility."), field="warrants"
        )
    if not acts_for(actor, locked[0].holder):
        raise NotAllowed(
            Phrase("Only the holder of the warrants, or its member, can do this."), field="warrants"
        )
    return _open_disputes(actor, locked[0].holder, locked, ground, statement, evidence)


def _open_disputes(
    actor: Actor,
    raiser: Participant,
    warrants: Sequence[Warrant],
    ground: str,
    statement: str | Phrase,
    evidence: Sequence[Any],
) -> Reply:
    """One for each holder, and for each of its banks and buyers, so that none reads another's business."""
    refuse_if_any(_problems(actor, raiser, warrants))
    groups = defaultdict(list)
    for warrant in warrants:
        groups[warrant.holder_id, third_party_of(warrant)].append(warrant)
    cases = [_open(actor, raiser, some, ground, statement, evidence) for some in groups.values()]
    for case in cases:
        objections.refresh(case, actor.day)
    text = Phrase("The warrants are held under %(cases)s.", cases=name_some(cases))
    if ground == Ground.QUALITY and (others := list(mingled_with(warrants))):
        warning = Phrase(
            "Mingled goods are reported damaged. Other warrants on the same tank are not held: %(warrants)s",
            warrants=name_some(others),
        )
        notify([the_exchange().pk, cases[0].respondent_id], cases[0], warning)
    return Reply(cases[0], text, {"disputes": [case.number for case in cases]})


def _problems(actor: Actor, raiser: Participant, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    if len({(one.facility_id, one.product) for one in warrants}) != 1:
        yield Problem(Phrase("Name warrants of one product, at one warehouse."), "warrants")
    elif warrants[0].facility.kind != Facility.Kind.WAREHOUSE:
        message = Phrase("A factory's warrant is a debt of goods, which damage or loss does not lessen.")
        yield Problem(message, "warrants")
    yield from journal.obstacles(one for one in warrants if one.state == State.CANCELLED)
    yield from journal.holds_on(warrants, "warrants")
    if not is_exchange(actor) and (earlier := _lately_ended(actor, raiser, warrants).first()):
        message = Phrase(
            "You raised this for some of these warrants in %(case)s. Ask for that dispute to be reopened, "
            "or for the exchange to report a new loss.",
            case=earlier,
        )
        yield Problem(message, "warrants")


def _lately_ended(actor: Actor, raiser: Participant, warrants: Sequence[Warrant]) -> QuerySet[Objection]:
    return Objection.objects.filter(
        loss_report__raised_by=raiser,
        state__in=(Objection.State.DISMISSED, Objection.State.WITHDRAWN),
        closed_on__gte=actor.day - QUIET_PERIOD,
        warrants__in=warrants,
        warrants__holder=F("claimant"),
    )


def _open(
    actor: Actor,
    raiser: Participant,
    warrants: Sequence[Warrant],
    ground: str,
    statement: str | Phrase,
    evidence: Sequence[Any],
) -> Objection:
    first = warrants[0]
    book, keeper = rulebook_for(first.product, actor.day), first.facility.operator
    case = Objection.objects.create(
        **about(first.facility),
        kind=Kind.LOSS,
        ground=ground,
        product=first.product,
        claimant=first.holder,
        respondent=keeper,
        decider=the_exchange(),
        quantity=sum(one.quantity for one in warrants),
        statement=str(statement),
        own_statement=statement if isinstance(statement, Phrase) else None,
        # A warehouse's own report is its answer.
        answer=str(statement) if raiser == keeper else "",
        citation=book.cite(book.warehouse.answers_for_goods_in_store),
    )
    case.warrants.add(*warrants)
    LossReport.objects.create(case=case, raised_by=raiser, confirmed=is_exchange(actor))
    news = Phrase(
        "%(party)s says that goods at %(facility)s are damaged or lost. Held until the ruling: %(warrants)s",
        party=raiser,
        facility=first.facility,
        warrants=name_some(warrants),
    )
    record(actor, case, news)
    attach_evidence(actor, case, evidence)
    told = {*case.sides, case.decider_id, *map(third_party_of, warrants)} - {actor.party_id}
    hold(actor, case, warrants)
    notify(told, case, news)
    return case


def _found_short(count: StockCount) -> QuerySet[Warrant]:
    """Those that the count names, or that lie in a slot or tank which it found short as a whole."""
    lighter = Q(kind=Difference.Kind.WRONG_WEIGHT, counted_weight__lt=F("booked_weight"))
    short = count.differences.filter(Q(kind=Difference.Kind.MISSING) | lighter)
    slots = short.filter(piece="", warrant=None).values("booked_slot")
    here = Warrant.objects.filter(facility=count.facility_id, product=count.product, held_under="")
    concerned = Q(pk__in=short.exclude(warrant=None).values("warrant")) | Q(slot__in=slots)
    return here.filter(concerned).exclude(state=State.CANCELLED).order_by("pk")


def _has_a_shortage(actor: Actor, count: StockCount) -> None:
    if not _found_short(count).exists():
        raise Refusal(Phrase("This count found nothing missing under a warrant that is not yet held."))


class ShortageForm(ActionForm):
    warrants = StoredWarrantsField(required=False, help_text=_("Name none for all that were found short."))
    statement = NoteField(label=_("What happened, and when"), help_text=_("Every holder concerned reads it."))

    def prepare(self) -> None:
        self.choices_of("warrants").offer(_found_short(self.subject).select_related("facility"))


@counts.action(
    _("Report the goods as missing"),
    name="report-loss",
    done=_("Damage or loss reported"),
    by=report_loss.by,
    states=(StockCount.State.DIFFERENT, StockCount.State.EXPLAINED, StockCount.State.CLOSED),
    check=_has_a_shortage,
    form=ShortageForm,
    danger=True,
    help=WHAT_FOLLOWS,
    remedy=put_right_by("objections/add-evidence", "objections/dismiss"),
)
def report_shortage(
    actor: Actor, count: StockCount, *, statement: str, warrants: Sequence[Warrant] = ()
) -> Reply:
    named = warrants or list(_found_short(count))
    reply = report_loss(actor, warrants=named, ground=Ground.QUANTITY, statement=statement)
    record(actor, count, reply.message or "")
    return reply
