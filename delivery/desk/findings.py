from dataclasses import dataclass
from datetime import date

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.participants.models import Participant
from rulebook.dates import add_months
from rulebook.working import Working


class Check(TextChoices):
    LIMIT = "limit", _("Position limit")
    MULTIPLE = "multiple", _("Lot multiple")
    COVER = "cover", _("Warrants for delivery")
    ELIGIBILITY = "eligibility", _("Right to deliver")
    ODD_LOTS = "odd_lots", _("Whole warrants")


class Level(TextChoices):
    """Gravest first."""

    BREACH = "breach", _("Breach")
    UNKNOWN = "unknown", _("Cannot be checked")
    WARNING = "warning", _("Warning")
    NOTE = "note", pgettext_lazy("severity", "Note")


def level_as_expiry_nears(day: date, last_trading_day: date) -> Level:
    return Level.WARNING if day >= add_months(last_trading_day.replace(day=1), -1) else Level.NOTE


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
