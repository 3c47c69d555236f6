from exchange.installation import Installation
from toolkit.db.discovery import load_models

__all__ = ["Installation"]

load_models(__package__)
