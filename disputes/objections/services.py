"""The services that other apps call, in one place."""

from disputes.rulings.services import uphold
from disputes.sources.pickups import file_objection

__all__ = ["file_objection", "uphold"]
