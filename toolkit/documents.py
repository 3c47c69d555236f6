"""Uploaded files. Whoever may see a record may download what is attached to it."""

from collections.abc import Callable
from hashlib import file_digest
from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage
from django.db import models
from django.urls import reverse

from toolkit.actors import Actor
from toolkit.db.fields import PhraseField
from toolkit.db.records import JournalEntry, Record, about
from toolkit.durable import write_whole
from toolkit.wording import Text, as_phrase

FURTHER_READERS: list[Callable[[Actor, "Document"], bool]] = []
"""Each says whether someone who cannot see a document's record may read the document all the same."""


class Document(JournalEntry):
    label = PhraseField()
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveIntegerField()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.pk])

    @property
    def path(self) -> str:
        return f"{self.sha256[:2]}/{self.sha256}"

    def is_intact(self) -> bool:
        try:
            with Path(default_storage.path(self.path)).open("rb") as stored:
                return file_digest(stored, "sha256").hexdigest() == self.sha256
        except FileNotFoundError:
            return False

    def is_visible_to(self, actor: Actor) -> bool:
        model = self.subject_model
        sees_record = model.visible_to(actor).filter(**{model.key_field: self.subject_key}).exists()
        return sees_record or any(may_read(actor, self) for may_read in FURTHER_READERS)


def attach(actor: Actor, subject: Record, label: Text, upload: Any) -> Document:
    """Store the file under its hash, so that a retry or a rollback leaves at most one copy."""
    upload.seek(0)
    document = Document.objects.create(
        **about(subject),
        day=actor.day,
        user=actor.user,
        label=as_phrase(label),
        name=upload.name,
        size=upload.size,
        sha256=file_digest(upload.file, "sha256").hexdigest(),
    )
    if not document.is_intact():
        write_whole(Path(default_storage.path(document.path)), upload.chunks())
    return document


def documents_of(subject: Record) -> models.QuerySet[Document]:
    return Document.objects.filter(**about(subject)).order_by("pk")
