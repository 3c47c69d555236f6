"""Released versions, run from the repository's history."""

import os
import shutil
import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path

import pytest

from tests.support.processes import ROOT, Program

RELEASES = [
    "003a396",
]
"""A release may also have a script in left_by/, which adds unfinished business to its demo."""


def released_program(commit, folder, **environment):
    """That commit's `cangdan`, with its code and its home under `folder`."""
    archive = shutil.which("git") and subprocess.run(
        ["git", "archive", commit], cwd=ROOT, capture_output=True
    )
    if not archive or archive.returncode:
        reason = f"needs git, and commit {commit} in the repository's history"
        is_due = os.getenv("CI", "").lower() == "true" and not (ROOT / ".git/shallow").exists()
        (pytest.fail if is_due else pytest.skip)(reason)
    code = (folder / "code").resolve()
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(code)
    return Program(folder / "home", (sys.executable, str(code / "manage.py")), **environment)


def fill_demo(program, commit):
    program.output("demo", "--no-serve")
    script = Path(__file__).with_name("left_by") / f"{commit}.py"
    lines = [
        "import portal, runpy",
        f"runpy.run_path({str(script)!r})" if script.exists() else "",
        "print(portal.__file__)",
    ]
    ran = program.output("shell", "-v0", "-c", "\n".join(lines))
    assert Path(ran.strip()).is_relative_to(Path(program.command[1]).parent), "today's code made the demo"
