from toolkit.actions.column_choices import ColumnChoices
from toolkit.actions.idempotency import IdempotencyKey
from toolkit.documents import Document
from toolkit.timeline import Event

__all__ = ["ColumnChoices", "Document", "Event", "IdempotencyKey"]
