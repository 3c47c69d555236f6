"""The real `cangdan` program, in its own process with its own database."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import psycopg

ROOT = Path(__file__).parents[2]


class Program:
    def __init__(self, home, command=(sys.executable, str(ROOT / "manage.py")), **environment):
        hidden = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL", "PYTHONPATH")
        inherited = {name: value for name, value in os.environ.items() if name not in hidden}
        self.environment = inherited | {"CANGDAN_HOME": str(home)} | environment
        self.command, self.home = list(command), home

    def run(self, *arguments, stdin=""):
        return subprocess.run(
            [*self.command, *map(str, arguments)],
            input=stdin,
            env=self.environment,
            cwd=self.home.parent,
            capture_output=True,
            text=True,
            timeout=300,
        )

    def output(self, *arguments, stdin=""):
        done = self.run(*arguments, stdin=stdin)
        assert done.returncode == 0, done.stderr
        return done.stdout

    @contextmanager
    def serving(self, *arguments):
        """Yields the server's address and what it printed."""
        command = [*self.command, *arguments, "--port", "0"]
        with running(command, env=self.environment, cwd=self.home.parent, stdout=subprocess.PIPE) as server:
            printed = ""
            for line in server.stdout:
                printed += line
                if address := re.search(r"http://\S+", line):
                    yield address[0].rstrip("/"), printed
                    return
            raise AssertionError(f"the server stopped after printing: {printed}")


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def scratch_database():
    """The URL of a new, empty database on the PostgreSQL server under test."""
    server, name = os.environ["DATABASE_URL"], f"test_cangdan_{uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{server.rpartition('/')[0]}/{name}"
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
