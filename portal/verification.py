from toolkit.actions.hooks import VERIFIERS
from toolkit.db.locking import snapshot
from toolkit.scope import scope


def differences() -> list[str]:
    """Every way in which stored holdings and balances differ from the journals, at one moment."""
    with snapshot(), scope():
        return [str(difference) for check in VERIFIERS for difference in check()]
