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
from toolkit.actors import Actor, Who

tokens = Process(Token)
ITS_USER = Who(Phrase("the token's user"), lambda actor, token: token.user == actor.user)


def digest_of(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()


@tokens.start(_("Create a token"), done=_("Token created"), by=ANY_USER, form=TokenForm)
def create_token(actor: Actor, *, name: str, days: int | None = None, read_only: bool = False) -> Reply:
    secret = f"cd_{token_urlsafe(32)}"
    token = Token.objects.create(
        user=actor.user,
        name=name,
        digest=digest_of(secret),
        expires_at=token_expiry(days),
        read_only=read_only,
    )
    return Reply(token, secret=secret)


def _still_valid(actor: Actor, token: Token) -> None:
    if token.revoked:
        raise Refusal(Phrase("It is already revoked."))


@tokens.action(_("Revoke"), done=_("Token revoked"), by=ITS_USER | EXCHANGE, check=_still_valid, danger=True)
def revoke(actor: Actor, token: Token) -> None:
    token.revoked = True
