"""gunicorn on loopback, and clients that time it."""

import json
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection
from typing import Any
from uuid import uuid4

from benchmarks.databases import ROOT

HOST = "127.0.0.1"
WORKERS, THREADS = 2, 4


@contextmanager
def gunicorn(application: str) -> Iterator[int]:
    """Serves this process's database, and yields the port."""
    with socket.create_server((HOST, 0)) as listener:
        options = ["--bind", f"fd://{listener.fileno()}", "--workers", str(WORKERS), "--log-level", "warning"]
        options += ["--threads", str(THREADS), "--graceful-timeout", "5"]
        command = [sys.executable, "-m", "gunicorn", *options, "--preload", application]
        server = subprocess.Popen(command, cwd=ROOT, pass_fds=[listener.fileno()])
        port = listener.getsockname()[1]
    try:
        yield port
    finally:
        server.terminate()
        server.wait()


class Failed(Exception):
    pass


@dataclass(frozen=True)
class Answer:
    body: bytes
    ms: float

    @property
    def data(self) -> Any:
        return json.loads(self.body)


@dataclass(frozen=True)
class Client:
    port: int
    headers: dict[str, str] = field(default_factory=dict)

    def get(self, path: str) -> Answer:
        return self._send("GET", path, None, {})

    def post(self, path: str, **inputs: Any) -> Answer:
        headers = {"Content-Type": "application/json", "Idempotency-Key": uuid4().hex}
        return self._send("POST", path, json.dumps(inputs), headers)

    def _send(self, method: str, path: str, body: str | None, headers: dict[str, str]) -> Answer:
        connection = HTTPConnection(HOST, self.port, timeout=30)
        started = time.perf_counter()
        try:
            connection.request(method, path, body, self.headers | headers)
            response = connection.getresponse()
            answer = Answer(response.read(), (time.perf_counter() - started) * 1000)
        finally:
            connection.close()
        if response.status not in (200, 201):
            raise Failed(f"{method} {path}: {response.status} {answer.body[:200].decode(errors='replace')}")
        return answer
