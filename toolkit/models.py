from toolkit.actions.idempotency import IdempotencyKey
from toolkit.documents import Document
from toolkit.timeline import Event

__all__ = ["Document", "Event", "IdempotencyKey"]
