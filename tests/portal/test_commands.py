import json
import re
import subprocess
import sys
from urllib.request import Request, urlopen

import pytest

from tests.support.processes import ROOT, Program

pytestmark = pytest.mark.standalone


@pytest.fixture
def program(tmp_path):
    return Program(tmp_path / "home")


def assert_refused(done, message):
    assert done.returncode != 0
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_calc_answers_every_line_and_needs_no_database(program):
    lines = ['\ufeff{"contract": "cu2602"}', "", "{oops", '{"contract": "ru2612"}', '{"contract": "AU2608"}']
    done = program.run("calc", "contract", stdin="\r\n".join(lines))
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [answer.get("last_trading_day") for answer in answers] == ["2026-02-24", None, None, "2026-08-17"]
    assert_refused(done, "line 3: ")
    assert not program.home.exists()


def test_a_real_installation_from_init_to_verify(program, tmp_path):
    assert_refused(program.run("verify"), "cangdan init")
    assert "Password: " in program.output("init")
    assert_refused(program.run("init"), "already holds real data")
    assert_refused(program.run("demo", "--no-serve"), "real data")

    (tmp_path / "p.csv").write_text("date,contract,settlement\n2026-05-08,rb2605,3100\n")
    counts = json.loads(program.output("import", "prices", "p.csv", "--json"))
    assert [column["read_as"] for column in counts.pop("reading")[0]["columns"]] == [
        "day",
        "contract",
        "settlement",
    ]
    assert counts == {
        "created": 1,
        "updated": 0,
        "unchanged": 0,
        "skipped": 0,
        "errors": [],
        "file_notes": [],
    }
    missing = program.run("import", "prices", "nowhere.dat", "--json")
    assert_refused(missing, "nowhere.dat")
    assert len(json.loads(missing.stdout)["errors"]) == 1

    assert_refused(program.run("token", "nobody"), "nobody")
    assert_refused(program.run("day-end", "--through", "2089-01-01"), "has not ended")
    assert json.loads(program.output("verify", "--json")) == {"ok": True, "differences": []}


def test_the_wheel_runs_the_demo_outside_the_checkout(tmp_path):
    site = tmp_path / "site"
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        site,
        ROOT,
    ]
    subprocess.run(install, check=True)
    program = Program(tmp_path / "home", [sys.executable, site / "bin" / "cangdan"], PYTHONPATH=str(site))
    with program.serving("demo") as (address, printed):
        assert re.search(r"Password: \S{12}", printed)
        folder = program.output(
            "shell", "-v0", "-c", "from portal import settings; print(settings.TEMPLATE_FOLDER)"
        )
        assert folder.startswith(str(site))
        for path in ("/login/", "/static/cangdan/parts.css", "/static/admin/css/base.css"):
            with urlopen(address + path) as response:
                assert response.status == 200
        headers = {"Authorization": f"Bearer {program.output('token', 'owner').strip()}"}
        with urlopen(Request(f"{address}/api/v1/warrants/", headers=headers)) as response:
            assert len(json.load(response)["results"]) == 50
        assert_refused(program.run("serve", "--port", address.rpartition(":")[2]), "Cannot listen")
    program.output("verify")
