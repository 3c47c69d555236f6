from datetime import timedelta
from secrets import token_urlsafe
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange.invitations.forms import InvitationForm
from exchange.invitations.models import Invitation
from exchange.notices.addresses import absolute
from exchange.notices.services import notify
from exchange.participants.models import Participant, User
from exchange.participants.services import MANAGER, add_user, manages_users_of
from exchange.participants.standing import Change, access_ended, standing_changed
from exchange.participants.tokens import digest_of
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.action import Reply
from toolkit.actions.process import Process
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import SYSTEM, Actor, NotAllowed
from toolkit.db.locking import lock
from toolkit.timeline import record

LIFETIME = timedelta(days=7)
State = Invitation.State
# An open one asks nothing of any participant, and its link stops working by itself.
invitations = Process(Invitation, ends=(State.ACCEPTED, State.CANCELLED), rests=(State.OPEN,))


@invitations.start(
    _("Invite a user"),
    done=_("Invited"),
    by=MANAGER,
    form=InvitationForm,
    help=_("You get a link to pass on. It works once, for seven days, and they choose their own password."),
    remedy=put_right_by("cancel", "users/remove"),
)
def invite(
    actor: Actor, *, participant: Participant, name: str, email: str = "", is_manager: bool = False
) -> Reply:
    if not manages_users_of(actor, participant.pk):
        raise NotAllowed(Phrase("You can add users to your own participant only."), field="participant")
    secret = token_urlsafe(32)
    invitation = Invitation.objects.create(
        participant=participant,
        name=name,
        email=email,
        is_manager=is_manager,
        digest=digest_of(secret),
        expires_at=clock.now() + LIFETIME,
        invited_by=actor.user,
    )
    link = absolute(reverse("join", args=[secret]))
    if email and settings.SENDS_EMAIL:
        # Not through the outbox, which would have to store the link.
        transaction.on_commit(lambda: _mail(invitation, link), robust=True)
    return Reply(invitation, secret=link)


def _mail(invitation: Invitation, link: str) -> None:
    body = render_to_string("invitations/letter.txt", {"invitation": invitation, "link": link})
    send_mail(gettext("Your invitation to Cangdan"), body, None, [invitation.email])


@invitations.action(
    _("Cancel the invitation"),
    done=_("Invitation cancelled"),
    by=MANAGER,
    states=(State.OPEN,),
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def cancel(actor: Actor, invitation: Invitation) -> None:
    invitation.state = State.CANCELLED


@receiver(standing_changed)
def cancel_those_to_join_it(actor: Actor, change: Change, **_signal: Any) -> None:
    if change.switched_off:
        _cancel_all(actor, Invitation.objects.filter(participant=change.participant))


@receiver(access_ended)
def cancel_those_they_sent(actor: Actor, user: User, **_signal: Any) -> None:
    _cancel_all(actor, Invitation.objects.filter(invited_by=user))


def _cancel_all(actor: Actor, some: QuerySet[Invitation]) -> None:
    for invitation in lock(some.filter(state=State.OPEN)):
        invitation.state = State.CANCELLED
        invitation.save()
        record(actor, invitation, _("Invitation cancelled"))


def find_usable(secret: str) -> Invitation | None:
    invitation = Invitation.objects.filter(digest=digest_of(secret)).first()
    return invitation if invitation and invitation.usable else None


@transaction.atomic
def join(given: Invitation, *, username: str, password: str) -> User:
    """The holder of the link has no account yet, so the user is added in the name of the one who invited."""
    with invitations.changing(SYSTEM, given) as invitation:
        if not invitation.usable:
            raise Refusal(Phrase("This invitation no longer works. Ask for a new one."))
        user = invitation.user = add_user(
            invitation.invited_by.actor,
            participant=invitation.participant,
            username=username,
            password=password,
            name=invitation.name,
            email=invitation.email,
            is_manager=invitation.is_manager,
        )
        invitation.state = State.ACCEPTED
    record(user.actor, invitation, _("Accepted"))
    text = Phrase("%(name)s has joined as %(username)s.", name=user.name, username=username)
    notify([invitation.invited_by.participant_id], user, text)
    return user
