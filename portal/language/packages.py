"""Where the catalogues are. Needs no Django."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Lowest first.
PACKAGES = ("rulebook", "toolkit", "exchange", "warehouses", "receipts", "delivery", "disputes", "portal")
LOCALE = "zh_Hans"


def catalogue_path(root: Path, package: str) -> Path:
    return root / package / "locale" / LOCALE / "LC_MESSAGES" / "django.po"
