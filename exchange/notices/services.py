from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from exchange.notices.copies import copies_of
from exchange.notices.models import Notice
from exchange.participants.models import Participant
from toolkit.db.records import Record, about
from toolkit.wording import Text, as_phrase

_listeners: ContextVar[tuple[set[int], ...]] = ContextVar("listeners", default=())


def notice(recipient_id: int, subject: Record | None, text: Text, *, once: str = "") -> Notice:
    """An unsent notice. With `once`, it is sent a single time for that word and subject."""
    tie = about(subject) if subject else {}
    cause = " ".join([*tie.values(), once]) if once else None
    unsent = Notice(**tie, recipient_id=recipient_id, text=as_phrase(text), cause=cause)
    unsent.matter = subject
    if subject and (recipient := next((one for one in _loaded(subject) if one.pk == recipient_id), None)):
        unsent.recipient = recipient
    return unsent


def _loaded(record: Any) -> Iterator[Participant]:
    """The participants that were read with a record or its facility. Each saves looking up its member."""
    for name, related in record._state.fields_cache.items():
        if isinstance(related, Participant):
            yield related
        elif name == "facility" and related:
            yield from _loaded(related)


def send(unsent: Iterable[Notice], *, no_copy_to: Container[int] = ()) -> None:
    notices = list(unsent)
    if notices:
        notices += [copy for copy in copies_of(notices) if copy.recipient_id not in no_copy_to]
        Notice.objects.bulk_create(notices, ignore_conflicts=True, batch_size=1000)
        for told in _listeners.get():
            told.update(one.recipient_id for one in notices)


def notify(
    recipient_ids: Iterable[int | None], subject: Record | None, text: Text, *, once: str = ""
) -> None:
    send(
        notice(recipient, subject, text, once=once) for recipient in dict.fromkeys(recipient_ids) if recipient
    )


@contextmanager
def noting_recipients() -> Iterator[set[int]]:
    """Fills the set with everyone who is sent a notice meanwhile."""
    told: set[int] = set()
    token = _listeners.set((*_listeners.get(), told))
    try:
        yield told
    finally:
        _listeners.reset(token)
