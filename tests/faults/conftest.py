import os
import shutil
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

from tests.faults.servers import postgres_binaries
from tests.faults.site import Site


@pytest.fixture(scope="module")
def installed():
    if not os.environ.get("DATABASE_URL", "").startswith("postgres"):
        pytest.skip("runs in the PostgreSQL pass")
    if not (postgres_binaries() and shutil.which("redis-server")):
        pytest.skip("needs the programs initdb, postgres and redis-server")
    # Not pytest's own folder, which the account that runs PostgreSQL cannot enter.
    with tempfile.TemporaryDirectory(prefix="cangdan-faults-") as folder, closing(Site(Path(folder))) as site:
        site.open()
        yield site
        site.postgres.revive()
        site.program.output("verify")


@pytest.fixture
def site(installed):
    installed.revive()
    yield installed
    for server in installed.servers:
        print(f"--- {server.log.name}\n{server.log.read_text()[-3000:]}")
