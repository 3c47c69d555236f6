"""What a seal covers, and how it is hashed. Seals are kept outside, so a released version never changes."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from hashlib import sha256
from typing import Any

from django.db import connection

from portal.backup.values import as_text, stream
from rulebook.text import Phrase

COMMON = "id day recorded_at user_id subject_type subject_key"
_canonical = json.JSONEncoder(sort_keys=True, separators=(",", ":"), default=as_text).encode


@dataclass(frozen=True)
class Journal:
    title: Phrase
    table: str
    plain: str
    documents: str = ""
    """Columns of JSON, which the two databases spell differently."""

    def entries(self, clauses: str, values: Sequence[Any] = ()) -> Iterator[tuple[int, date, bytes]]:
        """Each entry's id and day, and the line that is hashed for it."""
        plain = f"{COMMON} {self.plain}".split()
        columns = ", ".join(map(connection.ops.quote_name, [*plain, *self.documents.split()]))
        for row in stream(f"SELECT {columns} FROM {self.table} {clauses}", values):
            documents = [text and json.loads(text) for text in row[len(plain) :]]
            yield row[0], row[1], f"{_canonical([*row[: len(plain)], *documents])}\n".encode()


VERSION = 2
# To seal another column, add a version. It may add journals, and must keep all those before it.
JOURNALS = {
    1: {
        "movements": Journal(
            Phrase("Warrant journal"),
            "receipts_movement",
            "warrant_id sequence facility_id holder_id state claim claim_key",
            "text",
        ),
        "entries": Journal(
            Phrase("Ledger entries"),
            "exchange_entry",
            "source_id target_id amount charge_id effect",
            "memo working",
        ),
        "events": Journal(Phrase("Timelines"), "toolkit_event", "", "text stored_details"),
        "documents": Journal(Phrase("Documents"), "toolkit_document", "name sha256 size", "label"),
        "payouts": Journal(Phrase("Payouts"), "disputes_payout", "waterfall_id guarantee_id amount"),
        "windows": Journal(Phrase("Ended objection periods"), "disputes_closedwindow", "started_on"),
    }
}
_movements = JOURNALS[1]["movements"]
JOURNALS[2] = JOURNALS[1] | {"movements": replace(_movements, plain=f"{_movements.plain} overlying_freeze")}


class Tally:
    """One journal's part of a seal."""

    def __init__(self, last_id: int) -> None:
        self.last_id, self.count, self.digest = last_id, 0, sha256()

    def add(self, line: bytes) -> None:
        self.count += 1
        self.digest.update(line)

    def part(self) -> dict[str, Any]:
        return {"last_id": self.last_id, "count": self.count, "sha256": self.digest.hexdigest()}


def seal_of(version: int, day: date, previous: str, parts: dict[str, Any]) -> str:
    return sha256(_canonical([version, day, previous, parts]).encode()).hexdigest()
