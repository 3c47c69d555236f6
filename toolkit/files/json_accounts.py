"""The account of a JSON file, whose fields stand where a table has its columns."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.account import IGNORE, Account, ColumnUse
from toolkit.files.accounting import SAMPLES
from toolkit.files.cells import is_blank, shown
from toolkit.files.choices import current_choices, signature
from toolkit.files.columns import Column
from toolkit.files.spellings import LONGEST_HEADER, spelling


def account_for_json(
    name: str, document: Mapping[str, Any], listed: str, columns: Sequence[Column], read: Mapping[str, str]
) -> Account:
    """`listed` is the entry that holds the records. `read` leads from a field or an entry to its key.

    The layout is its publisher's, so what is unread can be dismissed, but nothing can be assigned.
    """
    entries = {entry: value for entry, value in document.items() if entry != listed}
    uses = [*_uses(document[listed], listed, read), *_uses([entries], "", read)]
    choices, account = current_choices(), Account(name, columns, uses)
    choices.accounts.append(account)
    # Not the names of the unread: which of them are filled changes from day to day.
    layout = signature(columns, [listed])
    earlier = choices.recall().get(layout, {})
    for use in uses:
        choices.note_offered(use.name)
        given = choices.given_for(use.name)
        if given and given != (use.key or IGNORE):
            raise Refusal(
                Phrase(
                    "The fields of %(file)s have fixed meanings, so “%(name)s” cannot be read otherwise.",
                    file=name,
                    name=use.name,
                )
            )
        use.is_remembered = given is None and not use.key and earlier.get(spelling(use.name)) == IGNORE
        use.signature, use.choice = layout, IGNORE if use.is_remembered else given or ""
        use.is_settled = bool(use.key or use.choice)
    return account


def _uses(records: Iterable[Mapping[str, Any]], place: str, read: Mapping[str, str]) -> list[ColumnUse]:
    uses: dict[str, ColumnUse] = {}
    for record in records:
        for field, value in record.items():
            if is_blank(value) or value in ([], {}):
                continue
            if field not in uses:
                uses[field] = ColumnUse(shown(field, LONGEST_HEADER), place, read.get(field))
            use = uses[field]
            use.filled += 1
            if len(use.samples) < SAMPLES and (sample := _sample(value)) not in use.samples:
                use.samples.append(sample)
    return list(uses.values())


def _sample(value: object) -> str:
    """A list or an object by its size, since it may be large or deep."""
    if isinstance(value, list):
        return f"[… {len(value)}]"
    return f"{{… {len(value)}}}" if isinstance(value, dict) else shown(value)
