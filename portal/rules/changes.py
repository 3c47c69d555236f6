"""What a version changes, in the sentences of the rules page."""

from collections import defaultdict
from dataclasses import dataclass

from portal.rules.summary import SECTIONS, sections_of
from rulebook.schema import Rulebook


@dataclass(frozen=True)
class Change:
    topic: str
    before: list[str]
    after: list[str]


def worded_changes(before: Rulebook, after: Rulebook) -> list[Change]:
    old, new = _sentences(before), _sentences(after)
    changes = []
    sections = [str(title) for title, _describe in SECTIONS]
    for key in sorted(old | new, key=lambda key: sections.index(key[0])):
        gone = [sentence for sentence in old[key] if sentence not in new[key]]
        added = [sentence for sentence in new[key] if sentence not in old[key]]
        if gone or added:
            changes.append(Change(" · ".join(key), gone, added))
    return changes


def _sentences(book: Rulebook) -> dict[tuple[str, str], list[str]]:
    found = defaultdict(list)
    for title, lines in sections_of(book):
        for line in lines:
            found[str(title), str(line.topic)].append(str(line.text))
    return found
