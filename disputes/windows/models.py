from django.db import models

from toolkit.db.records import JournalEntry


class ClosedWindow(JournalEntry):
    """The period to object to some of a record's goods has ended, for good."""

    started_on = models.DateField()

    class Meta:
        constraints = [
            *JournalEntry.Meta.constraints,
            models.UniqueConstraint(
                fields=["subject_key", "subject_type", "started_on"], name="a_window_closes_once"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.subject_key} {self.started_on}"
