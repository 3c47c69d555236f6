from secrets import token_urlsafe
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import F
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import ANY_HOLDER, party
from receipts.proofs.models import Proof, digest_of
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.journal import title_passed
from receipts.warrants.models import Claim, State, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import SYSTEM, Actor
from toolkit.db.locking import atomically
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import RecordField

TOKEN_BYTES = 24
THE_HOLDER = party(Phrase("the holder or its member"), "holder")

proofs = Process(Proof, ends=(Proof.State.REVOKED, Proof.State.ENDED), rests=(Proof.State.ACTIVE,))


class LinkForm(ActionForm):
    warrant = RecordField(Warrant, label=_("Warrant"), widget=forms.TextInput)


@proofs.start(
    _("Make a verification link"),
    done=_("Verification link made"),
    by=ANY_HOLDER,
    form=LinkForm,
    remedy=put_right_by("revoke"),
    help=_(
        "Anyone with the link, or the QR code on the printed warrant, sees its goods, its state and whether "
        "it is under a claim. They do not see who holds it or who claims it."
    ),
)
def make_link(actor: Actor, *, warrant: Warrant) -> Proof:
    [warrant] = lock_warrants(actor, [warrant])
    if obstacle := why_no_link(actor, warrant):
        raise Refusal(obstacle, field="warrant")
    token = token_urlsafe(TOKEN_BYTES)
    return Proof.objects.create(
        warrant=warrant, holder=warrant.holder, made_on=actor.day, token=token, digest=digest_of(token)
    )


def why_no_link(actor: Actor, warrant: Warrant) -> Phrase | None:
    if not THE_HOLDER.includes(actor, warrant):
        return Phrase("Only %(who)s can do this.", who=THE_HOLDER.label)
    if warrant.state == State.CANCELLED:
        return Phrase("Warrant %(warrant)s is cancelled.", warrant=warrant)
    if warrant.claim == Claim.ACCEPTANCE:
        return Phrase("Accept warrant %(warrant)s first.", warrant=warrant)
    if proof := link_of(warrant):
        return Phrase(
            "%(warrant)s already has a link, %(link)s. Revoke it first.", warrant=warrant, link=proof
        )
    return None


@proofs.action(
    _("Revoke the link"),
    done=_("Revoked"),
    by=THE_HOLDER,
    states=(Proof.State.ACTIVE,),
    danger=True,
    remedy=put_right_by("new"),
    help=_("The QR code on every copy printed so far stops working."),
)
def revoke(actor: Actor, proof: Proof) -> None:
    proof.state = Proof.State.REVOKED


@receiver(title_passed)
def end_links(parted_with: dict[tuple[int, str], Any], **_signal: Any) -> None:
    """For good: a link does not come back if the warrant does."""
    theirs = Proof.objects.filter(state=Proof.State.ACTIVE, holder__in={key for key, _product in parted_with})
    theirs.exclude(holder=F("warrant__holder")).update(state=Proof.State.ENDED)


def link_of(warrant: Warrant) -> Proof | None:
    return warrant.proofs.filter(state=Proof.State.ACTIVE, holder=warrant.holder_id).first()


def as_it_stands(warrant: Warrant) -> Warrant:
    """The warrant after any nights that the day-end has missed. Reading it saves nothing."""

    def rehearse() -> Warrant:
        [current] = lock_warrants(SYSTEM, [warrant])
        transaction.set_rollback(True)
        return current

    return atomically(rehearse)


def warrant_behind(token: str) -> Warrant | None:
    in_force = Proof.objects.filter(digest=digest_of(token), state=Proof.State.ACTIVE)
    if proof := in_force.select_related("warrant").defer("token").first():
        warrant = as_it_stands(proof.warrant)
        return warrant if warrant.holder_id == proof.holder_id else None
    return None
