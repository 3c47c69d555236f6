from django.db import models


class AdoptedVersion(models.Model):
    """An added rule file that the installation has worked under, so that no host can run without it."""

    name = models.CharField(max_length=30, unique=True)
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.name
