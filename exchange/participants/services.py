from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.participants import forms
from exchange.participants.access import EXCHANGE, Role, acts_for, is_exchange
from exchange.participants.models import Participant, User
from exchange.participants.standing import Change, access_ended, require_active, standing_changed
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor, NotAllowed, Who
from toolkit.scope import forget

participants = Process(Participant)
users = Process(User)
address_given = Signal()
"""Sent with `actor` and the locked `participant`, whose new address is not saved yet."""
ITSELF = Who(Phrase("the participant or its member"), acts_for)


def manages_users_of(actor: Actor, participant_id: int | None) -> bool:
    if actor.user is None:
        return is_exchange(actor)
    return actor.user.is_manager and (is_exchange(actor) or participant_id == actor.party_id)


def _manages(actor: Actor, subject: Any) -> bool:
    return manages_users_of(actor, subject.participant_id if subject else actor.party_id)


MANAGER = Who(Phrase("someone who manages this participant's users"), _manages)


@participants.start(
    _("Add a participant"),
    done=_("Participant added"),
    by=EXCHANGE,
    form=forms.ParticipantForm,
    remedy=put_right_by("edit"),
)
def add_participant(
    actor: Actor,
    *,
    code: str,
    name: str,
    role: str,
    member: Participant | None = None,
    natural_person: bool = False,
    handles_invoices: bool | None = None,
    active: bool = True,
    address: str = "",
) -> Participant:
    if Participant.objects.filter(code=code).exists():
        raise Refusal(Phrase("The code %(code)s is taken.", code=code), field="code")
    _check_owner_only(role, member, natural_person)
    return Participant.objects.create(
        code=code,
        name=name,
        role=role,
        address=address,
        member=member,
        natural_person=natural_person,
        handles_invoices=handles_invoices is not False,
        active=active,
    )


@participants.action(
    _("Edit"),
    name="edit",
    done=_("Changed"),
    by=EXCHANGE,
    form=forms.EditParticipantForm,
    remedy=DO_IT_AGAIN,
    help=_("Sessions, tokens, links and passwords that a change ends do not come back if you undo it."),
)
def edit_participant(
    actor: Actor,
    participant: Participant,
    *,
    name: str,
    member: Participant | None,
    natural_person: bool,
    active: bool,
    handles_invoices: bool | None = None,
    address: str | None = None,
) -> None:
    _check_owner_only(participant.role, member, natural_person)
    if participant.role == Role.EXCHANGE and not active:
        raise Refusal(Phrase("The exchange itself cannot be switched off."), field="active")
    if member and member != participant.member:
        require_active(member, "member")
    change = Change(participant, participant.active, participant.member)
    participant.name, participant.member = name, member
    participant.natural_person, participant.active = natural_person, active
    if handles_invoices is not None:
        participant.handles_invoices = handles_invoices
    if address is not None and address != participant.address:
        _give_address(actor, participant, address)
    if change.switched_off or change.switched_on or change.moved:
        # Receivers read the row, which the action saves only after them.
        Participant.objects.filter(pk=participant.pk).update(member=member, active=active)
        forget()
        standing_changed.send(Participant, actor=actor, change=change)


@participants.action(
    _("Set the address"),
    done=_("Address set"),
    by=ITSELF | EXCHANGE,
    form=forms.AddressForm,
    help=_("Warrants that already state an address keep it. Those that lack one take this."),
    remedy=put_right_by("set-address"),
)
def set_address(actor: Actor, participant: Participant, *, address: str) -> None:
    _give_address(actor, participant, address)


def _give_address(actor: Actor, participant: Participant, address: str) -> None:
    participant.address = address
    if address:
        address_given.send(Participant, actor=actor, participant=participant)


def _check_owner_only(role: str, member: Participant | None, natural_person: bool) -> None:
    if member and (role != Role.OWNER or member.role != Role.MEMBER):
        raise Refusal(Phrase("Only an owner can be a client, and only of a member."), field="member")
    if natural_person and role != Role.OWNER:
        raise Refusal(Phrase("Only an owner can be a natural person."), field="natural_person")


@users.start(
    _("Add a user"),
    done=_("User added"),
    by=MANAGER,
    form=forms.UserForm,
    remedy=put_right_by("edit", "remove"),
)
def add_user(
    actor: Actor,
    *,
    participant: Participant,
    username: str,
    password: str,
    name: str = "",
    email: str = "",
    is_manager: bool = False,
) -> User:
    user = User(participant=participant, username=username, name=name, email=email, is_manager=is_manager)
    if not _manages(actor, user):
        raise NotAllowed(Phrase("You can add users to your own participant only."), field="participant")
    if User.objects.filter(username=username).exists():
        raise Refusal(Phrase("The username %(username)s is taken.", username=username), field="username")
    _set_password(user, password)
    user.save()
    return user


@users.action(
    _("Edit"), name="edit", done=_("Changed"), by=MANAGER, form=forms.EditUserForm, remedy=DO_IT_AGAIN
)
def edit_user(actor: Actor, user: User, *, name: str, email: str, is_manager: bool, is_active: bool) -> None:
    if user == actor.user and not (is_manager and is_active):
        raise Refusal(Phrase("You cannot take away your own access. Ask another manager."))
    if user.is_active and not is_active:
        end_access(actor, user)
    user.name, user.email, user.is_manager, user.is_active = name, email, is_manager, is_active


def end_access(actor: Actor, user: User) -> None:
    """For good: what was in other hands meanwhile must not work again. The caller saves the user."""
    user.sign_outs += 1
    for token in user.tokens.filter(revoked=False):
        token.revoked = True
        token.save()
    access_ended.send(User, actor=actor, user=user)


def _removable(actor: Actor, user: User) -> None:
    if user == actor.user:
        raise Refusal(Phrase("You cannot take away your own access. Ask another manager."))
    if not user.is_active:
        raise Refusal(Phrase("This user is already removed."))


@users.action(
    _("Remove"),
    name="remove",
    done=_("User removed"),
    by=MANAGER,
    check=_removable,
    danger=True,
    help=_("Their sessions, API tokens and open invitations end at once. What they did stays on record."),
    remedy=put_right_by("edit", "set-password"),
)
def remove_user(actor: Actor, user: User) -> None:
    user.is_active = user.is_manager = False
    user.set_unusable_password()
    end_access(actor, user)


@users.action(
    _("Set a new password"), done=_("Password set"), by=MANAGER, form=forms.PasswordForm, remedy=DO_IT_AGAIN
)
def set_password(actor: Actor, user: User, *, password: str) -> None:
    _set_password(user, password)


def _set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        refuse_if_any(
            Problem(Phrase("%(message)s", message=message), "password") for message in error.messages
        )
    user.set_password(password)
