from collections.abc import Iterable
from datetime import date

from django.apps import apps

from portal.seals.checking import backdated_entries, spoiled_uploads, unlike_those_kept
from portal.security.stored_secrets import missing_keys
from toolkit.actions.hooks import VERIFIERS
from toolkit.db.locking import snapshot
from toolkit.scope import scope


def differences() -> list[str]:
    """Every way in which stored holdings and balances differ from the journals, or the journals from
    their seals, at one moment."""
    with snapshot(), scope():
        return [str(difference) for check in VERIFIERS for difference in check()]


def audit(kept_seals: Iterable[tuple[date, str]] = ()) -> list[str]:
    """The differences, and the checks that rest on the real clock, keys, files and seals kept outside."""
    with snapshot():
        # The other checks load records, which they cannot without the keys.
        if found := list(map(str, missing_keys(apps.get_models()))):
            return found
    found = differences()
    with snapshot():
        found += map(str, [*backdated_entries(), *unlike_those_kept(kept_seals)])
    return [*found, *map(str, spoiled_uploads())]
