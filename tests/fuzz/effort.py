"""By default a small, repeatable sample. `make fuzz` tries everything, with fresh random values."""

import os
from contextlib import contextmanager

from django.db import transaction
from hypothesis import HealthCheck, Phase, settings

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 0))


def sample(items, one_in):
    return list(items)[:: 1 if EXAMPLES else one_in]


def effort(quick, times=1):
    return settings(
        max_examples=EXAMPLES * times or quick,
        derandomize=not EXAMPLES,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


@contextmanager
def undone():
    """So that each example meets the same records."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
