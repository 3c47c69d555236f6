"""Running an action that reads files: the user's choices go in, and the files' accounts come out."""

from collections.abc import Callable
from dataclasses import replace

from django.db import transaction

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.column_choices import remember
from toolkit.actors import Actor
from toolkit.db.locking import atomically
from toolkit.files.account import explained
from toolkit.files.choices import Choices, choosing
from toolkit.scope import forget


def reading_files(actor: Actor, choices: Choices, perform: Callable[[], Reply], *, dry_run: bool) -> Reply:
    """A dry run is the real one, rolled back."""

    def work() -> Reply:
        choices.accounts.clear()
        with choosing(choices):
            reply = perform()
        choices.require_all_used()
        if dry_run:
            transaction.set_rollback(True)
            forget()
        elif choices.given:
            remember(actor, choices)
        return reply

    try:
        reply = atomically(work)
    except Refusal as refusal:
        refusal.details = explained(choices.accounts) if choices.accounts else {}
        raise
    data = reply.data | (explained(choices.accounts) if choices.accounts else {})
    warns = reply.warns or any(account.second_looks() for account in choices.accounts)
    if dry_run:
        return Reply(message=checked_only(reply.message), data=data | {"dry_run": True}, warns=warns)
    return replace(reply, data=data, warns=warns)


def checked_only(summary: Phrase | None) -> Phrase:
    return Phrase(
        "Checked only, nothing saved: %(summary)s", summary=summary or Phrase("It would be accepted.")
    )
