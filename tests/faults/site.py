"""A whole installation: PostgreSQL, Redis, gunicorn, a Celery worker and beat."""

import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from http.client import HTTPConnection, HTTPException

import psycopg

from tests.faults.servers import Server, eventually, free_port, listens, postgres_binaries
from tests.support.processes import ROOT, Program


@dataclass
class Answer:
    status: int | None
    """None when the connection broke."""
    headers: dict
    text: str

    def json(self):
        return json.loads(self.text)


class Site:
    def __init__(self, folder):
        self.folder = folder
        self.web_port, self.postgres_port, self.redis_port = free_port(), free_port(), free_port()
        self.database_url = f"postgres://cangdan@127.0.0.1:{self.postgres_port}/postgres"
        self.program = Program(
            folder / "home",
            DATABASE_URL=self.database_url,
            REDIS_URL=f"redis://127.0.0.1:{self.redis_port}/0",
            CANGDAN_TICK_SECONDS="0.5",
            CANGDAN_EMAIL_URL="dummymail://",
        )
        self.postgres = self._postgres()
        self.redis = Server(
            ["redis-server", "--bind", "127.0.0.1", "--port", self.redis_port, "--save", "", "--dir", folder],
            folder / "redis.log",
            ready=lambda: listens(self.redis_port),
        )
        gunicorn = ["gunicorn", "-c", "deploy/gunicorn.conf.py", "-w", 1, "-b", f"127.0.0.1:{self.web_port}"]
        celery = ["celery", "-q", "-A", "portal.celery"]
        self.web = self._python("web", gunicorn, ready=lambda: self.request("/healthz").status == 200)
        self.worker = self._python("worker", [*celery, "worker", "-c", 1, "-l", "INFO", "--without-mingle"])
        self.beat = self._python("beat", [*celery, "beat"])
        self.servers = [self.postgres, self.redis, self.web, self.worker, self.beat]

    def _postgres(self):
        binaries, data = postgres_binaries(), self.folder / "postgres"
        data.mkdir(0o700)
        account = {"cwd": data}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            self.folder.chmod(0o711)
            shutil.chown(data, "nobody")
            account["user"] = "nobody"
        initdb = [binaries / "initdb", "-D", data, "-U", "cangdan", "-A", "trust", "-E", "UTF8"]
        subprocess.run(
            [*initdb, "--no-locale", "--no-sync"], check=True, stdout=subprocess.DEVNULL, **account
        )
        return Server(
            # No fsync: the tests kill the server, not the machine.
            [binaries / "postgres", "-F", "-D", data, "-h", "127.0.0.1", "-p", self.postgres_port, "-k", ""],
            self.folder / "postgres.log",
            ready=self._accepts_connections,
            # It stops at once with no checkpoint, and starts again by crash recovery.
            fatal=signal.SIGQUIT,
            **account,
        )

    def _accepts_connections(self):
        try:
            return self.rows("SELECT 1")
        except psycopg.OperationalError:
            return False

    def _python(self, name, arguments, **options):
        environment = self.program.environment | {"PGAPPNAME": name}
        log = self.folder / f"{name}.log"
        return Server([sys.executable, "-m", *arguments], log, env=environment, cwd=ROOT, **options)

    def open(self):
        self.postgres.revive()
        printed = self.program.output("shell", "-c", "from tests.faults.seed import seed; seed()")
        facts = json.loads(printed.splitlines()[-1])
        self.today = date.fromisoformat(facts["today"])
        self.free, self.expiring, self.tokens = facts["free"], facts["expiring"], facts["tokens"]

    def revive(self):
        for group in (self.servers[:2], self.servers[2:]):
            for server in group:
                server.start()
            for server in group:
                server.wait_until_ready()

    def close(self):
        for server in reversed(self.servers):
            server.kill()

    def request(self, path, body=None, headers=None):
        connection = HTTPConnection("127.0.0.1", self.web_port, timeout=60)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, dict(response.headers), response.read().decode())
        except (ConnectionError, HTTPException):
            return Answer(None, {}, "")
        finally:
            connection.close()

    def post(self, username, path, key, **inputs):
        headers = {
            "Authorization": f"Bearer {self.tokens[username]}",
            "Content-Type": "application/json",
            "Idempotency-Key": key,
        }
        return self.request(path, json.dumps(inputs), headers)

    def health(self):
        return self.request("/healthz").json()

    def rows(self, sql, *values):
        with psycopg.connect(self.database_url) as connection:
            cursor = connection.execute(sql, values)
            return cursor.fetchall() if cursor.description else []

    @contextmanager
    def holding(self, lock, *values):
        """Yields the connection that holds the lock. Its `rollback` lets go early."""
        with psycopg.connect(self.database_url) as connection:
            connection.execute(lock, values)
            yield connection

    def wait_until_blocked(self, name, holder):
        sql = "SELECT 1 FROM pg_stat_activity WHERE application_name = %s AND %s = ANY(pg_blocking_pids(pid))"
        eventually(lambda: self.rows(sql, name, holder.info.backend_pid), f"the {name} to reach the lock")
