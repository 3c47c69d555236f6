"""The exchange collects gold's transport fee through the owner's member (AU art. 19)."""

from delivery.handover.clearers import between_clearers
from exchange.ledger.clearing import ROUTES
from warehouses.tariffs.fees import CHARGED_AS
from warehouses.tariffs.models import FeeKind

ROUTES[CHARGED_AS[FeeKind.TRANSPORT]] = between_clearers
