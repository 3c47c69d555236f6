import re
from pathlib import PurePath
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

MEGABYTE = 1024 * 1024
# Scanners and chat programs mix these endings up, so any of the formats will do under any of them.
BINARY_ENDINGS = (".jpg", ".jpeg", ".png", ".docx", ".ofd")
SIGNATURES = (b"%PDF", b"\xff\xd8\xff", b"\x89PNG", b"RIFF", b"PK", b"\xd0\xcf\x11\xe0")
PROGRAM = re.compile(rb"MZ.*\x00|\x7fELF|\xcf\xfa\xed\xfe|#! ?/", re.DOTALL)
WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*<(!doctype html|html|script|svg)", re.IGNORECASE)


def _is_disguised(upload: Any, ending: str) -> bool:
    start = upload.read(1024)
    upload.seek(0)
    if ending in BINARY_ENDINGS:
        return not start.startswith(SIGNATURES)
    # Many warehouse systems write a web page's table and call it .xls.
    return bool(PROGRAM.match(start) or (ending != ".xls" and WEB_PAGE.match(start)))


class UploadField(forms.FileField):
    """A document, such as a certificate or a report."""

    megabytes = 20
    endings: tuple[str, ...] = (
        ".pdf",
        ".jpg",
        ".jpeg",
        ".png",
        ".txt",
        ".docx",
        ".xlsx",
        ".xls",
        ".csv",
        ".ofd",
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=255, **options)
        if self.endings:
            self.widget.attrs["accept"] = ",".join(self.endings)

    def validate(self, upload: Any) -> None:
        super().validate(upload)
        if not upload:
            return
        names = {"name": upload.name, "limit": self.megabytes, "endings": " ".join(self.endings)}
        if upload.size > self.megabytes * MEGABYTE:
            raise ValidationError(_("%(name)s is larger than %(limit)s MB."), params=names)
        ending = PurePath(upload.name).suffix.lower()
        if self.endings and ending not in self.endings:
            raise ValidationError(_("%(name)s is not of an accepted type: %(endings)s"), params=names)
        if self.endings and _is_disguised(upload, ending):
            raise ValidationError(_("%(name)s is not the kind of file that its name says."), params=names)

    def describe(self, value: Any) -> str:
        return ", ".join(upload.name for upload in value) if isinstance(value, list) else value.name


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class UploadsField(UploadField):
    widget = SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [upload for given in data or [None] if (upload := clean_one(given))]


class DataFileField(UploadField):
    """A file to import. Its reader tells the format from the content."""

    megabytes = 50
    endings = ()


class DataFilesField(DataFileField, UploadsField):
    pass


class EvidenceField(UploadsField):
    def __init__(self) -> None:
        super().__init__(label=_("Evidence"), required=False)
