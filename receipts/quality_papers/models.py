from django.db import models

from toolkit.documents import Document


class WithheldPaper(models.Model):
    """A file that was uploaded as a certificate or a report, is something else, and so follows no goods."""

    document = models.OneToOneField(Document, models.PROTECT, related_name="withheld")

    def __str__(self) -> str:
        return str(self.document)
