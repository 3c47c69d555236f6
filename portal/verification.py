from collections.abc import Iterable
from datetime import date

from portal.seals.checking import backdated_entries, unlike_those_kept
from toolkit.actions.hooks import VERIFIERS
from toolkit.db.locking import snapshot
from toolkit.scope import scope


def differences() -> list[str]:
    """Every way in which stored holdings and balances differ from the journals, or the journals from
    their seals, at one moment."""
    with snapshot(), scope():
        return [str(difference) for check in VERIFIERS for difference in check()]


def audit(kept_seals: Iterable[tuple[date, str]] = ()) -> list[str]:
    """The differences, and the checks that rest on the real clock and on seals kept outside."""
    found = differences()
    with snapshot():
        return [*found, *map(str, backdated_entries()), *map(str, unlike_those_kept(kept_seals))]
