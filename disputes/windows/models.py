from django.db import models

from toolkit.db.records import About, JournalEntry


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


class ShownWindow(About):
    """A period as its claimant was shown it. No later entry or calendar may shorten it (R23)."""

    started_on = models.DateField()
    last_day = models.DateField()
    numbers = models.JSONField()
    """Of the warrants."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["subject_key", "subject_type", "started_on"], name="a_window_is_shown_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.subject_key} {self.started_on}"
