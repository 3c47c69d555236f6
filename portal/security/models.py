from django.db import models


class KeyFingerprint(models.Model):
    """One row, which tells whether a host has the secret key that the database is used with."""

    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.digest
