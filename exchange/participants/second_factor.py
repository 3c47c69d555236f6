"""Two-step sign-in: time-based one-time codes (RFC 6238), and backup codes for a lost phone."""

import re
from base64 import b32decode, b32encode
from secrets import token_bytes
from typing import Any
from unicodedata import normalize

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_otp.oath import TOTP

from exchange.installation import installation
from exchange.participants import lockout
from exchange.participants.forms import CodeForm
from exchange.participants.models import Authenticator, User
from exchange.participants.services import MANAGER, users
from exchange.participants.tokens import digest_of
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import FailedChallenge, Reply
from toolkit.actions.remedies import DO_IT_AGAIN, final
from toolkit.actors import Actor, Who, acting
from toolkit.timeline import record

BACKUP_CODES = 10
WRONG_CODE = Phrase("The code is wrong, or has been used already.")
ENROLLED_SELF = Who(
    Phrase("the user, with two-step sign-in on"),
    lambda actor, user: user == actor.user and bool(user.second_factor_since),
)


def is_required_of(user: User) -> bool:
    return settings.STAFF_NEED_SECOND_FACTOR and user.is_staff and not installation().is_demo


def new_key() -> str:
    return b32encode(token_bytes(20)).decode()


def _plain(code: str) -> str:
    return re.sub(r"[\s-]", "", normalize("NFKC", code)).upper()


def _step_of(code: str, key: str, *, after: int = 0) -> int | None:
    """The half minute that the code belongs to. A phone's clock may be one out."""
    totp = TOTP(b32decode(key))
    totp.time = timezone.now().timestamp()
    if re.fullmatch(r"[0-9]{6}", code) and totp.verify(int(code), tolerance=1, min_t=after + 1):
        return totp.t()
    return None


def _issue_backup_codes(authenticator: Authenticator) -> list[str]:
    """Each has 80 random bits, too many to find from its hash."""
    codes = [b32encode(token_bytes(10)).decode() for _each in range(BACKUP_CODES)]
    authenticator.backup_digests = [digest_of(code) for code in codes]
    authenticator.save()
    return ["-".join(re.findall("....", code)) for code in codes]


def backup_codes_left(user: User) -> int:
    return len(Authenticator.objects.get(user=user).backup_digests)


@transaction.atomic
def enrol(actor: Actor, *, key: str, code: str) -> list[str]:
    """Returns the backup codes. It is no declared action, since an API token must not be able to do it."""
    with acting(actor), users.changing(actor, actor.user) as user:
        if user.second_factor_since:
            raise Refusal(Phrase("Two-step sign-in is already on."))
        step = _step_of(_plain(code), key)
        if step is None:
            raise Refusal(WRONG_CODE, field="code")
        user.second_factor_since = actor.user.second_factor_since = timezone.now()
        record(actor, user, Phrase("Two-step sign-in turned on"))
        return _issue_backup_codes(Authenticator(user=user, key=key, last_step=step))


def accepts(user: User, code: str) -> bool:
    """Use the code up. A wrong one counts toward the lockout."""
    lockout.spend_try(user.username)
    code = _plain(code)
    with transaction.atomic():
        authenticator = Authenticator.objects.select_for_update().filter(user=user).first()
        if authenticator is None:
            return False
        if step := _step_of(code, authenticator.key, after=authenticator.last_step):
            authenticator.last_step = step
        elif digest_of(code) in authenticator.backup_digests:
            authenticator.backup_digests.remove(digest_of(code))
        else:
            return False
        authenticator.save()
    lockout.forget_tries(user.username)
    return True


def _right_code(actor: Actor, user: User, inputs: dict[str, Any]) -> FailedChallenge | None:
    return None if accepts(user, inputs["code"]) else FailedChallenge(WRONG_CODE, field="code")


@users.action(
    _("New backup codes"),
    done=_("Backup codes replaced"),
    by=ENROLLED_SELF,
    form=CodeForm,
    challenge=_right_code,
    help=_("The old ones stop working."),
    remedy=DO_IT_AGAIN,
)
def new_backup_codes(actor: Actor, user: User, *, code: str) -> Reply:
    return Reply(user, secret=" ".join(_issue_backup_codes(Authenticator.objects.get(user=user))))


SET_UP_AGAIN = final(Phrase("The old key is gone. The user can set up two-step sign-in again."))


def _remove_authenticator(user: User) -> None:
    Authenticator.objects.filter(user=user).delete()
    user.second_factor_since = None


def _is_optional(actor: Actor, user: User) -> None:
    if is_required_of(user):
        raise Refusal(Phrase("Exchange staff must use two-step sign-in."))


@users.action(
    _("Turn off two-step sign-in"),
    done=_("Two-step sign-in turned off"),
    by=ENROLLED_SELF,
    form=CodeForm,
    check=_is_optional,
    challenge=_right_code,
    danger=True,
    help=_("You will be signed out everywhere."),
    remedy=SET_UP_AGAIN,
)
def turn_off_two_step(actor: Actor, user: User, *, code: str) -> None:
    _remove_authenticator(user)


def _can_be_reset(actor: Actor, user: User) -> None:
    if user == actor.user:
        raise Refusal(Phrase("You cannot do this for yourself. Ask another manager."))
    if not user.second_factor_since:
        raise Refusal(Phrase("This user has not turned on two-step sign-in."))


@users.action(
    _("Reset two-step sign-in"),
    done=_("Two-step sign-in reset"),
    by=MANAGER,
    check=_can_be_reset,
    danger=True,
    help=_("For a lost phone. Make sure who is asking: their password alone will then let them in."),
    remedy=SET_UP_AGAIN,
)
def reset_two_step(actor: Actor, user: User) -> None:
    _remove_authenticator(user)
    lockout.forget_tries(user.username)
