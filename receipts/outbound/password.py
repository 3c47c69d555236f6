"""The pickup password and the collector's ID (R19).

The portal makes the password at random and keeps a salted hash under the server's key. A slow hash would
add nothing: nobody reuses this password, and a copy of the database alone cannot test a guess.
"""

from secrets import token_hex
from typing import Any

from django.conf import settings
from django.utils.crypto import constant_time_compare, get_random_string, salted_hmac
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from receipts.outbound.models import MAX_TRIES, Outbound
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actions.action import FailedChallenge
from toolkit.actors import Actor
from toolkit.forms.fields import half_width
from toolkit.timeline import record

LETTERS = "ACDEFHJKLMNPRTUVWXY34679"  # None that looks like another.
GROUPS, GROUP_LENGTH = 3, 4


def _plain(typed: str) -> str:
    return "".join(half_width(typed).replace("-", "").upper().split())


def _hash(salt: str, password: str, key: str) -> str:
    return salted_hmac(f"pickup password {salt}", _plain(password), key, algorithm="sha256").hexdigest()


def renew_password(outbound: Outbound) -> str:
    password = "-".join(get_random_string(GROUP_LENGTH, LETTERS) for _group in range(GROUPS))
    salt = token_hex(8)
    outbound.digest, outbound.wrong_tries = f"{salt}${_hash(salt, password, settings.SECRET_KEY)}", 0
    return password


def cancel_password(case: Any) -> None:
    """For a case that runs again: whoever knew the old one may no longer be the owner's collector."""
    case.digest, case.wrong_tries = "", MAX_TRIES


def _citation(outbound: Outbound) -> Citation:
    book = outbound.book
    return book.cite(book.bullion.password_and_id) if book.bullion else book.cite(readings=("R19",))


def require_unlocked(outbound: Outbound) -> None:
    if not outbound.digest:
        raise Refusal(Phrase("The pickup password was cancelled. The owner must make a new one."))
    if outbound.is_locked:
        raise Refusal(
            Phrase("Locked after %(tries)s wrong tries. The owner must reset the password.", tries=MAX_TRIES),
            citation=_citation(outbound),
        )


def challenge_collector(actor: Actor, outbound: Outbound, inputs: dict[str, Any]) -> FailedChallenge | None:
    """A failure does not say which of the two was wrong, so that neither can be guessed alone."""
    salt, _separator, digest = outbound.digest.partition("$")
    keys = (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS)
    knows_password = any(constant_time_compare(digest, _hash(salt, inputs["password"], key)) for key in keys)
    is_collector = constant_time_compare(_plain(inputs["collector_id"]), _plain(outbound.collector_id))
    if knows_password and is_collector:
        outbound.wrong_tries = 0
        return None
    outbound.wrong_tries += 1
    if outbound.is_locked:
        text = Phrase(
            "Locked after %(tries)s wrong tries. The owner must reset the password.", tries=MAX_TRIES
        )
    else:
        text = Phrase(
            "The pickup password or the ID number is wrong. Tries left: %(left)s.",
            left=MAX_TRIES - outbound.wrong_tries,
        )
    record(
        actor, outbound, _("Locked after wrong tries") if outbound.is_locked else _("Wrong password or ID")
    )
    notify([outbound.owner_id], outbound, text)
    return FailedChallenge(text, field="password", citation=_citation(outbound))
