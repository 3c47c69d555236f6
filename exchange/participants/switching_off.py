"""What a switched-off participant's users lose, and what the edit form warns of."""

from collections.abc import Iterator
from typing import Any

from django.dispatch import receiver
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from exchange.participants.models import Participant, Token
from exchange.participants.services import end_access
from exchange.participants.standing import Change, Stake, open_cases_of, stakes, standing_changed
from toolkit.actors import Actor
from toolkit.db.locking import lock


@receiver(standing_changed)
def sign_everyone_out(actor: Actor, change: Change, **_signal: Any) -> None:
    if change.switched_off:
        for user in lock(change.participant.users.filter(is_active=True)):
            end_access(actor, user)
            user.save()


@stakes
def _people_and_cases(participant: Participant) -> Iterator[Stake]:
    yield Stake(
        _("Users"),
        participant.users.filter(is_active=True).count(),
        _("They are signed out, and their invitations are cancelled."),
    )
    tokens = Token.objects.filter(user__participant=participant, revoked=False)
    yield Stake(_("API tokens"), tokens.count(), _("They are revoked."))
    yield Stake(
        _("Clients"),
        participant.clients.filter(active=True).count(),
        _("They act for themselves, and the exchange for any with no user. Move them to another member."),
    )
    for process, cases in open_cases_of(participant):
        yield Stake(
            capfirst(process.model._meta.verbose_name_plural),
            cases.count(),
            _("They stay open, and the exchange acts for it."),
            _("The new member acts in them, and the former one no longer."),
        )
