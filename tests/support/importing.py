"""Importing a text as the exchange's staff, with the file's account."""

from pathlib import Path

from tests.support.steps import upload
from toolkit.actions.file_reading import reading_files
from toolkit.actions.hooks import IMPORTERS
from toolkit.files.choices import Choices

LAYOUTS = Path(__file__).parents[1] / "samples" / "layouts"


def bring(world, kind, content, *, dry_run=False, **columns):
    """The answer's data. `content` is a text, a file's bytes, or a path."""
    if isinstance(content, Path):
        content = content.read_bytes()
    file = upload("list", content.encode() if isinstance(content, str) else content)

    def perform():
        return IMPORTERS[kind](world.exchange, files=[file])

    return reading_files(world.exchange, Choices(columns), perform, dry_run=dry_run).data


def notes_of(data):
    return "\n".join(data["file_notes"])
