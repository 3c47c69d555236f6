"""A verification link ends when whoever made it no longer acts for the holder."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.models import Participant
from exchange.participants.standing import Change, Stake, had_a_hand_in, stakes, standing_changed
from receipts.proofs.models import Proof
from receipts.warrants.models import State, Warrant
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.timeline import record


@receiver(standing_changed)
def revoke_links(actor: Actor, change: Change, **_signal: Any) -> None:
    for proof in lock(Proof.objects.filter(state=Proof.State.ACTIVE, holder__in=change.holders_affected)):
        if change.ends_secret(proof.holder_id, partial(had_a_hand_in, proof)):
            proof.state = Proof.State.REVOKED
            proof.save()
            text = _("The link was revoked: whoever made it no longer acts for the holder.")
            record(actor, proof, text)
            notify([proof.holder_id], proof, text)


@stakes
def _warrants_and_links(participant: Participant) -> Iterator[Stake]:
    yield Stake(
        _("Warrants"),
        Warrant.objects.filter(holder=participant).exclude(state=State.CANCELLED).count(),
        _("They stay its own. Nobody can start a sale, pledge or collection. Storage and validity run on."),
        _("They stay its own. The former member no longer sees them."),
    )
    yield Stake(
        _("Verification links"),
        Proof.objects.filter(state=Proof.State.ACTIVE, holder=participant).count(),
        _("They are revoked."),
        _("Those that the former member made are revoked."),
    )
