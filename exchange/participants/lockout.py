"""Too many wrong passwords or one-time codes lock a username for a while."""

from datetime import datetime, timedelta
from math import ceil

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.participants.models import SignInTries, User
from exchange.participants.services import MANAGER, users
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import BINDS_NOBODY
from toolkit.actors import Actor


class LockedOut(Refusal):
    pass


def _digest(username: str) -> str:
    """Keyed, because people type their password into the wrong box."""
    return salted_hmac("sign-in tries", username, algorithm="sha256").hexdigest()


def _tries_of(username: str) -> QuerySet[SignInTries]:
    return SignInTries.objects.filter(name_digest=_digest(username))


def _period() -> timedelta:
    return timedelta(minutes=settings.LOCKOUT_MINUTES)


def spend_try(username: str) -> None:
    """Count a try before it is checked, so that sending many guesses at once gains nothing."""
    now = timezone.now()
    SignInTries.objects.filter(last_at__lte=now - _period()).delete()
    with transaction.atomic():
        tries = SignInTries.objects.select_for_update().get_or_create(name_digest=_digest(username))[0]
        if tries.count >= settings.SIGN_IN_TRIES:
            raise LockedOut(
                Phrase(
                    "Too many wrong tries. Try again in %(minutes)s min, "
                    "or ask your manager or the exchange to unlock this user.",
                    minutes=ceil((tries.last_at + _period() - now).total_seconds() / 60),
                )
            )
        tries.count, tries.last_at = tries.count + 1, now
        tries.save()


def refund_try(username: str) -> None:
    """For a right answer that completes no sign-in: the earlier wrong ones still count."""
    _tries_of(username).filter(count__gt=0).update(count=F("count") - 1)


def forget_tries(username: str) -> None:
    _tries_of(username).delete()


def locked_until(username: str) -> datetime | None:
    recent = _tries_of(username).filter(last_at__gt=timezone.now() - _period())
    tries = recent.filter(count__gte=settings.SIGN_IN_TRIES).first()
    return tries.last_at + _period() if tries else None


def _is_locked(actor: Actor, user: User) -> None:
    if user == actor.user:
        raise Refusal(Phrase("You cannot do this for yourself. Ask another manager."))
    if not locked_until(user.username):
        raise Refusal(Phrase("This user is not locked."))


@users.action(
    _("Unlock"), done=_("User unlocked"), by=MANAGER | EXCHANGE, check=_is_locked, remedy=BINDS_NOBODY
)
def unlock(actor: Actor, user: User) -> None:
    forget_tries(user.username)
