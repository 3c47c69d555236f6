"""What happened to each record, and who did it."""

from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext_lazy as _

from rulebook.text import Phrase, restore, store
from toolkit.actors import Actor
from toolkit.db.fields import PhraseField
from toolkit.db.records import JournalEntry, Record, about
from toolkit.wording import Text, as_phrase


class Event(JournalEntry):
    text = PhraseField(_("event"))
    stored_details = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.text)

    @property
    def details(self) -> list[tuple[Phrase | str, Phrase | str]]:
        return [(restore(label), restore(value)) for label, value in self.stored_details]


def record(actor: Actor, subject: Record, text: Text, details: Iterable[tuple[Text, object]] = ()) -> None:
    Event.objects.create(
        **about(subject),
        day=actor.day,
        user=actor.user,
        text=as_phrase(text),
        stored_details=[[store(as_phrase(label)), store(value)] for label, value in details],
    )


def events_of(subject: Record) -> models.QuerySet[Event]:
    return Event.objects.filter(**about(subject)).select_related("user").order_by("day", "pk")
