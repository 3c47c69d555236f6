from pathlib import Path

import pytest

DATA = Path(__file__).parents[3] / "shared" / "data"
needs_exchange_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the exchange's own files are not beside the checkout"
)
