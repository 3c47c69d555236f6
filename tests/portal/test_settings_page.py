import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
NAME = r"CANGDAN_[A-Z_]+|DATABASE_URL|REDIS_URL|WEB_CONCURRENCY"


@pytest.mark.standalone
def test_the_docs_list_exactly_the_settings_that_are_read():
    sources = [*ROOT.glob("portal/**/*.py"), *ROOT.glob("deploy/*.py")]
    read = {name for path in sources for name in re.findall(f'"({NAME})"', path.read_text("utf-8"))}
    listed = re.findall(rf"^\| `({NAME})` \|", (ROOT / "docs/commands.md").read_text("utf-8"), re.MULTILINE)
    assert set(listed) == read
