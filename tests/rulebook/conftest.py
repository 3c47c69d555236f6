from pathlib import Path

import pytest

REFERENCE_FOLDER = Path(__file__).resolve().parents[3] / "shared"


@pytest.fixture(scope="session")
def reference():
    """The exchange's texts and data, which may not be redistributed and so sit beside the repository."""
    if not REFERENCE_FOLDER.is_dir():
        pytest.skip("the exchange's texts and data are not in ../shared")
    return REFERENCE_FOLDER
