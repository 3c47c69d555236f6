"""Servers of the tests' own, on loopback, that can be killed and started again."""

import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

PATIENCE_SECONDS = 90


def eventually(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def postgres_binaries():
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
    return next((Path(path).resolve().parent for path in reversed(found) if path), None)


class Server:
    """A process and its children, with their output in a file."""

    def __init__(self, command, log, *, ready=lambda: True, fatal=signal.SIGKILL, **options):
        self.command, self.log, self.ready = list(map(str, command)), log, ready
        self.fatal, self.options, self.process = fatal, options, None

    def start(self):
        if self.process is None:
            with self.log.open("a") as log:
                self.process = subprocess.Popen(
                    self.command, stdout=log, stderr=log, start_new_session=True, **self.options
                )

    def wait_until_ready(self):
        eventually(lambda: self.process.poll() is not None or self.ready(), f"{self.log.stem} to start")
        assert self.process.poll() is None, self.log.read_text()

    def revive(self):
        self.start()
        self.wait_until_ready()

    def signal(self, number):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def kill(self):
        if self.process:
            self.signal(signal.SIGCONT)
            self.signal(self.fatal)
            self.process.wait()
            self.process = None
