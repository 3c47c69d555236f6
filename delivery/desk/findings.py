from dataclasses import dataclass
from datetime import date

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.participants.models import Participant
from rulebook.working import Working


class Check(TextChoices):
    LIMIT = "limit", _("Position limit")
    MULTIPLE = "multiple", _("Lot multiple")
    COVER = "cover", _("Warrants for delivery")
    ELIGIBILITY = "eligibility", _("Right to deliver")


class Level(TextChoices):
    """Gravest first."""

    BREACH = "breach", _("Breach")
    UNKNOWN = "unknown", _("Cannot be checked")
    WARNING = "warning", _("Warning")
    NOTE = "note", pgettext_lazy("severity", "Note")


@dataclass(frozen=True)
class Finding:
    level: Level
    check: Check
    contract: str
    day: date
    holder: Participant
    side: str
    lots: int
    allowed: int | None
    """The limit, the multiple, or the lots that warrants cover."""
    detail: Working[object]
