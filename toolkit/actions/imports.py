"""What all imports share: one form, one tally, all or nothing, and a dry run."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import Model
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from rulebook.text import Phrase
from toolkit.actions.action import Action, Reply
from toolkit.actions.file_reading import checked_only
from toolkit.actions.hooks import IMPORTERS
from toolkit.actions.process import Process
from toolkit.actions.remedies import DO_IT_AGAIN, Remedy
from toolkit.actors import Actor, Who
from toolkit.forms.files import FileForm
from toolkit.forms.uploads import DataFilesField


@dataclass
class Tally:
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    skipped: int = 0

    def save(self, row: Model, **values: Any) -> None:
        """Give a new or existing row these values, and count what that did."""
        if row.pk and all(getattr(row, name) == value for name, value in values.items()):
            self.unchanged += 1
            return
        self.updated += bool(row.pk)
        self.created += not row.pk
        for name, value in values.items():
            setattr(row, name, value)
        row.save()


class ImportForm(FileForm):
    field_order = ("files", "dry_run")

    files = DataFilesField(label=_("Files"))  # type: ignore[assignment]
    dry_run = forms.BooleanField(label=_("Only check; save nothing"), required=False)


Loader = Callable[[Actor, str, bytes, Tally], None]
BatchLoader = Callable[[Actor, Iterable[tuple[str, bytes]], Tally], None]


def importer(
    process: Process[Any],
    kind: str,
    label: StrOrPromise,
    *,
    by: Who,
    help: StrOrPromise,
    remedy: Remedy = DO_IT_AGAIN,
) -> Callable[[Loader], Action[..., Reply]]:
    """Turn a function that loads one file into an upload page, an endpoint and `cangdan import KIND`."""

    def declare(load: Loader) -> Action[..., Reply]:
        def load_each(actor: Actor, files: Iterable[tuple[str, bytes]], tally: Tally) -> None:
            for name, content in files:
                load(actor, name, content, tally)

        return batch_importer(process, kind, label, by=by, help=help, remedy=remedy)(load_each)

    return declare


def _contents(files: Sequence[Any]) -> Iterator[tuple[str, bytes]]:
    for file in files:
        file.seek(0)
        yield file.name, file.read()


def batch_importer(
    process: Process[Any],
    kind: str,
    label: StrOrPromise,
    *,
    by: Who,
    help: StrOrPromise,
    remedy: Remedy = DO_IT_AGAIN,
) -> Callable[[BatchLoader], Action[..., Reply]]:
    """The same, for a function that takes the names and contents of all the files together."""

    def declare(load: BatchLoader) -> Action[..., Reply]:
        @process.start(
            label, name="import", done=_("Import finished"), by=by, form=ImportForm, help=help, remedy=remedy
        )
        def run(actor: Actor, *, files: Sequence[Any], dry_run: bool = False) -> Reply:
            tally = Tally()
            with transaction.atomic():
                load(actor, _contents(files), tally)
                transaction.set_rollback(dry_run)
            summary = Phrase(
                "%(created)s created, %(updated)s updated, %(unchanged)s unchanged, %(skipped)s skipped.",
                **asdict(tally),
            )
            summary = checked_only(summary) if dry_run else summary
            return Reply(message=summary, data={**asdict(tally), "errors": []})

        IMPORTERS[kind] = run
        return run

    return declare
