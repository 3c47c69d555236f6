"""An owner that has repaid asks for its warrants. If the bank refuses or is silent, the exchange decides."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import in_place_of
from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import EXCHANGE, THE_OWNER, is_exchange
from receipts.pledges.models import Pledge
from receipts.pledges.services import THE_BANK, State, pledges, release, restate
from receipts.warrants import claims, endings
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor, Who
from toolkit.documents import attach
from toolkit.forms.fields import ReasonForm
from toolkit.forms.uploads import EvidenceField, UploadField

IN_FORCE = (State.ACTIVE,)
AFTER_A_REFUSAL = Who(
    Phrase("exchange staff once the bank has refused"),
    lambda actor, pledge: is_exchange(actor) and pledge.release_refused,
)


class AskForm(claims.SomeHeldForm, ReasonForm):
    field_order = ["warrants"]

    evidence = EvidenceField()


def _require_unasked(actor: Actor, pledge: Pledge) -> None:
    if pledge.to_release:
        raise Refusal(Phrase("A release is already asked for."))


def _require_asked(actor: Actor, pledge: Pledge) -> None:
    if not pledge.to_release:
        raise Refusal(Phrase("No release is asked for."))


def _require_unanswered(actor: Actor, pledge: Pledge) -> None:
    _require_asked(actor, pledge)
    if pledge.release_refused:
        raise Refusal(Phrase("The bank has already refused."))


@pledges.action(
    _("Ask for release"),
    done=_("Release asked for"),
    by=THE_OWNER,
    states=IN_FORCE,
    form=AskForm,
    check=_require_unasked,
    help=_("If the bank refuses or does not answer, the exchange decides."),
    remedy=put_right_by("drop-request", "refuse-release"),
)
def ask_for_release(
    actor: Actor,
    pledge: Pledge,
    *,
    reason: str,
    warrants: Sequence[Warrant] = (),
    evidence: Sequence[Any] = (),
) -> None:
    pledge.to_release = [warrant.number for warrant in claims.lock_held(actor, pledge, warrants)]
    for upload in evidence:
        attach(actor, pledge, _("Evidence"), upload)


@pledges.action(
    _("Refuse to release"),
    done=_("Release refused"),
    by=THE_BANK,
    states=IN_FORCE,
    form=ReasonForm,
    check=_require_unanswered,
    remedy=put_right_by("release", "discharge"),
)
def refuse_release(actor: Actor, pledge: Pledge, *, reason: str) -> None:
    pledge.release_refused = True
    endings.tell(actor, pledge, Phrase("The bank refuses to release the pledge: %(reason)s", reason=reason))


class DischargeForm(ReasonForm):
    document = UploadField(label=_("Proof of repayment, or legal document"))


@pledges.action(
    _("Release in the bank's place"),
    done=_("Released by the exchange"),
    by=in_place_of("bank") | AFTER_A_REFUSAL,
    states=IN_FORCE,
    form=DischargeForm,
    check=_require_asked,
    danger=True,
    remedy=put_right_by("reinstate"),
)
def discharge(actor: Actor, pledge: Pledge, *, reason: str, document: Any) -> None:
    named = list(Warrant.objects.filter(number__in=pledge.to_release))
    endings.set_free(actor, pledge, _("Released from pledge"), named)
    attach(actor, pledge, _("Proof of repayment, or legal document"), document)
    restate(pledge, State.RELEASED)


@pledges.action(
    _("End the request for release"),
    done=_("The pledge stands"),
    by=THE_OWNER | EXCHANGE,
    states=IN_FORCE,
    form=ReasonForm,
    check=_require_asked,
    remedy=ENDS_A_REQUEST,
)
def drop_request(actor: Actor, pledge: Pledge, *, reason: str) -> None:
    pledge.to_release, pledge.release_refused = [], False
    endings.tell(actor, pledge, Phrase("The pledge stands: %(reason)s", reason=reason))


@pledges.waits
def _awaiting_release(pledge: Pledge) -> Iterator[Wait]:
    if pledge.state != State.ACTIVE or not pledge.to_release:
        return
    if pledge.release_refused:
        label = _("Decide whether the pledge is to be released")
        yield Wait(label, None, TO_DECIDE, discharge, otherwise=("release", "drop-request"))
    else:
        label = _("Release the pledge, or say why not")
        yield Wait(label, pledge.bank_id, TO_DECIDE, release, otherwise=("discharge",))
