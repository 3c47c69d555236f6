"""API tokens. Only a token's hash is kept."""

from hashlib import sha256
from secrets import token_urlsafe

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import ANY_USER, EXCHANGE
from exchange.participants.forms import TokenForm
from exchange.participants.models import Token, token_expiry
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, NotAllowed, Who
from toolkit.db.locking import lock, lock_one
from toolkit.timeline import record

tokens = Process(Token)
ITS_USER = Who(Phrase("the token's user"), lambda actor, token: token.user == actor.user)


def digest_of(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()


@tokens.start(
    _("Create a token"), done=_("Token created"), by=ANY_USER, form=TokenForm, remedy=put_right_by("revoke")
)
def create_token(actor: Actor, *, name: str, days: int | None = None, read_only: bool = False) -> Reply:
    """A token made with another ends when that one does, so a leaked token cannot renew itself."""
    secret, expires_at = f"cd_{token_urlsafe(32)}", token_expiry(days)
    if maker := actor.user.signed_in_with:
        if lock_one(maker).revoked:
            raise NotAllowed(Phrase("The token is unknown or revoked."))
        expires_at = min(expires_at, maker.expires_at)
    token = Token.objects.create(
        user=actor.user,
        name=name,
        digest=digest_of(secret),
        expires_at=expires_at,
        read_only=read_only,
        made_with=maker,
    )
    return Reply(token, secret=secret)


def _still_valid(actor: Actor, token: Token) -> None:
    if token.revoked:
        raise Refusal(Phrase("It is already revoked."))


@tokens.action(
    _("Revoke"),
    done=_("Token revoked"),
    by=ITS_USER | EXCHANGE,
    check=_still_valid,
    danger=True,
    help=_("Any tokens that were made with it are revoked too."),
    remedy=put_right_by("new"),
)
def revoke(actor: Actor, token: Token) -> None:
    token.revoked = True
    generation = [token]
    while generation := lock(Token.objects.filter(made_with__in=generation, revoked=False)):
        for made in generation:
            made.revoked = True
            made.save()
            record(actor, made, _("Token revoked"))
