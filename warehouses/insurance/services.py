"""A facility's insurance, from its recording to its end."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, OPERATING_ROLES, THE_FACILITY, is_exchange, role
from exchange.participants.models import the_exchange
from exchange.products import product_choices
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import ITSELF, put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, NoteField, ReasonForm, RecordField
from toolkit.forms.uploads import UploadField
from toolkit.timeline import record
from warehouses.facilities.models import Facility
from warehouses.insurance.cover import uninsured_products
from warehouses.insurance.models import Policy

State = Policy.State
policies = Process(Policy, ends=(State.ENDED, State.STRUCK_OUT))
TERMS = ("insurer", "reference", "amount", "starts_on", "ends_on", "products")
STANDING = (State.RECORDED, State.ENDED)
WARNING = 30 * clock.DAY
cover_lost = Signal()
"""Sent with the `facility`, the `products` that it now keeps uninsured, and the first such `day`."""


class TermsForm(ActionForm):
    insurer = forms.CharField(label=_("Insurer"), max_length=120)
    reference = forms.CharField(label=_("Policy number"), max_length=60)
    amount = MoneyField(label=_("Sum insured (CNY)"))
    starts_on = DayField(label=_("First day"), initial=clock.today)
    ends_on = DayField(label=_("Last day"))
    products = forms.MultipleChoiceField(
        label=_("Products"),
        choices=product_choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("Name none for all."),
    )
    document = UploadField(label=_("Copy of the policy"), required=False)


class PolicyForm(TermsForm):
    field_order = ["facility"]

    facility = RecordField(Facility, label=_("Facility"))

    def prepare(self) -> None:
        if not is_exchange(self.actor):
            self.choices_of("facility").narrow(operator=self.actor.party_id)


class AmendmentForm(TermsForm):
    edits = True

    reason = NoteField(label=_("Reason"))


@policies.start(
    _("Record an insurance policy"),
    done=_("Policy recorded"),
    by=EXCHANGE | role(Phrase("a facility's staff"), *OPERATING_ROLES),
    form=PolicyForm,
    help=_("Warrants state it from its first day. Record a renewal as a new policy."),
    remedy=put_right_by("amend", "strike-out"),
)
def record_policy(
    actor: Actor,
    *,
    facility: Facility,
    insurer: str,
    reference: str,
    amount: Decimal,
    starts_on: date,
    ends_on: date,
    products: Sequence[str] = (),
    document: Any = None,
) -> Policy:
    policy = Policy(
        facility=facility,
        insurer=insurer,
        reference=reference,
        amount=amount,
        starts_on=starts_on,
        ends_on=ends_on,
        products=sorted(set(products)),
    )
    (EXCHANGE | THE_FACILITY).require(actor, policy)
    if ends_on < actor.day:
        raise Refusal(Phrase("%(day)s has already passed.", day=ends_on), field="ends_on")
    _enter(actor, policy, document)
    _tell(actor, policy, Phrase("%(facility)s is insured through %(day)s.", facility=facility, day=ends_on))
    return policy


@policies.action(
    _("Amend"),
    done=_("Amended"),
    by=THE_FACILITY | EXCHANGE,
    states=STANDING,
    form=AmendmentForm,
    help=_("For a slip, an extension, or a policy that ends early."),
    remedy=put_right_by(ITSELF, "strike-out"),
)
def amend(actor: Actor, policy: Policy, *, reason: str, document: Any = None, **terms: Any) -> None:
    if "products" in terms:
        terms["products"] = sorted(set(terms["products"]))
    if not document and all(getattr(policy, name) == value for name, value in terms.items()):
        raise Refusal(Phrase("That is what is recorded."))
    if policy.state == State.ENDED and not is_exchange(actor):
        raise Refusal(Phrase("Only the exchange amends a policy that has ended. Record a new one."))
    if _takes_cover_away(policy, terms, actor.day):
        _require_not_relied_on(actor, policy)
    for name, value in terms.items():
        setattr(policy, name, value)
    policy.state = State.ENDED if policy.ends_on < actor.day else State.RECORDED
    policy.warned = policy.warned and policy.ends_on - WARNING < actor.day
    _enter(actor, policy, document)
    after_it = policy.ends_on + clock.DAY if policy.state == State.ENDED else actor.day
    since = after_it if _left_bare(policy, after_it) else actor.day
    _tell(
        actor, policy, _with_gaps(Phrase("The policy was amended: %(reason)s", reason=reason), policy, since)
    )
    _tell_holders(policy, since)


def _takes_cover_away(policy: Policy, terms: dict[str, Any], today: date) -> bool:
    """From any day up to today."""
    new = {name: terms.get(name, getattr(policy, name)) for name in TERMS}
    return bool(
        (new["insurer"], new["reference"]) != (policy.insurer, policy.reference)
        or new["amount"] < policy.amount
        or new["starts_on"] > policy.starts_on
        or new["ends_on"] < today
        or (new["products"] and not (policy.products and set(policy.products) <= set(new["products"])))
    )


def _require_not_relied_on(actor: Actor, policy: Policy) -> None:
    """Or a keeper could erase the cover of a day on which goods were lost. It has a day to mend a slip."""
    if policy.starts_on <= actor.day and policy.opened_on < actor.day and not is_exchange(actor):
        raise Refusal(
            Phrase("Warrants have stated this policy. Only the exchange can take away cover that has begun.")
        )


@policies.action(
    _("Strike out"),
    done=_("Struck out"),
    by=THE_FACILITY | EXCHANGE,
    states=STANDING,
    check=_require_not_relied_on,
    form=ReasonForm,
    danger=True,
    help=_("For a policy that never gave cover, or was entered twice."),
    remedy=put_right_by("restore"),
)
def strike_out(actor: Actor, policy: Policy, *, reason: str) -> None:
    policy.state = State.STRUCK_OUT
    policy.save()
    _relist_others(actor, policy)
    text = Phrase("The policy no longer counts: %(reason)s", reason=reason)
    _tell(actor, policy, _with_gaps(text, policy, actor.day))
    _tell_holders(policy, actor.day)


@policies.action(
    _("Restore"),
    done=_("Restored"),
    by=EXCHANGE,
    states=(State.STRUCK_OUT,),
    form=ReasonForm,
    remedy=put_right_by("strike-out"),
)
def restore(actor: Actor, policy: Policy, *, reason: str) -> None:
    policy.state = State.ENDED if policy.ends_on < actor.day else State.RECORDED
    _enter(actor, policy, None)
    _tell(actor, policy, Phrase("The policy counts again: %(reason)s", reason=reason))


def _enter(actor: Actor, policy: Policy, document: Any) -> None:
    lock_one(policy.facility)
    refuse_if_any(_problems(actor, policy))
    policy.save()
    if document:
        attach(actor, policy, _("Copy of the policy"), document)
    _relist_others(actor, policy)


def _problems(actor: Actor, policy: Policy) -> Iterator[Problem]:
    if policy.ends_on < policy.starts_on:
        yield Problem(Phrase("The last day is before the first."), "ends_on")
    same = Policy.objects.filter(
        facility=policy.facility,
        insurer=policy.insurer,
        reference=policy.reference,
        starts_on__lte=policy.ends_on,
        ends_on__gte=policy.starts_on,
    ).exclude(pk=policy.pk)
    # What the exchange has struck out does not come back by being typed again.
    if twin := (same.filter(state__in=STANDING) if is_exchange(actor) else same).first():
        yield Problem(Phrase("This policy is already recorded, as %(policy)s.", policy=twin), "reference")


def _relist_others(actor: Actor, policy: Policy) -> None:
    """Whether one of them still needs renewing depends on this one."""
    for other in Policy.objects.filter(facility=policy.facility, state=State.RECORDED).exclude(pk=policy.pk):
        policies.refresh(other, min(other.wake_on or actor.day, actor.day))


def _tell(actor: Actor, policy: Policy, text: Phrase) -> None:
    notify({policy.facility.operator_id, the_exchange().pk} - {actor.party_id}, policy, text)


def _tell_holders(policy: Policy, day: date) -> None:
    if policy.starts_on <= day and (bare := _left_bare(policy, day)):
        cover_lost.send(Policy, facility=policy.facility, products=bare, day=day)


def _left_bare(policy: Policy, day: date) -> list[str]:
    return [product for product in uninsured_products(policy.facility, day) if policy.covers(product)]


def _with_gaps(text: Phrase, policy: Policy, day: date) -> Phrase:
    if not (bare := _left_bare(policy, day)):
        return text
    return Phrase(
        "%(news)s From %(day)s, %(facility)s has no insurance for %(products)s.",
        news=text,
        day=day,
        facility=policy.facility,
        products=", ".join(bare),
    )


def _warn(night: Actor, policy: Policy) -> None:
    policy.warned = True
    if _left_bare(policy, policy.ends_on + clock.DAY):
        text = Phrase("The policy ends with %(day)s.", day=policy.ends_on)
        _tell(night, policy, _with_gaps(text, policy, policy.ends_on + clock.DAY))


def _end(night: Actor, policy: Policy) -> None:
    policy.state = State.ENDED
    text = Phrase("The policy has ended.")
    record(night, policy, text)
    if _left_bare(policy, night.first_open_day):
        _tell(night, policy, _with_gaps(text, policy, night.first_open_day))
    _tell_holders(policy, night.first_open_day)


@policies.waits
def _waits(policy: Policy) -> Iterator[Wait]:
    if policy.state != State.RECORDED:
        return
    if not policy.warned:
        yield Wait(None, due=policy.ends_on - WARNING, then=_warn)
    elif _left_bare(policy, policy.ends_on + clock.DAY):
        label = _("Renew the insurance, and record the new policy")
        yield Wait(label, policy.facility.operator_id, policy.ends_on, record_policy, then=_end)
    else:
        yield Wait(None, due=policy.ends_on, then=_end)
