"""A factory pickup: who was late, and what each side owes (R8 to R12)."""

from rulebook.pickup.assessment import Assessment, assess, window_end
from rulebook.pickup.facts import PickupFacts
from rulebook.pickup.parcels import Blame, Outcome, Parcel

__all__ = ["Assessment", "Blame", "Outcome", "Parcel", "PickupFacts", "assess", "window_end"]
