"""Measure the portal on large registries. DATABASE_URL names a PostgreSQL server."""

import json
import subprocess
import sys
import time
from argparse import ArgumentParser

from benchmarks import databases, registry, results
from benchmarks.report import report

PARTS = ("timings", "crowd", "jobs")


def main() -> int:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--sizes", nargs="+", type=int, choices=registry.SIZES, default=registry.SIZES)
    parser.add_argument("--seconds", type=float, default=60, help="how long the fifty clients work")
    parser.add_argument("--rebuild", action="store_true", help="after a change of models, or on a later day")
    parser.add_argument("--drop", action="store_true", help="drop the registries, and measure nothing")
    options = parser.parse_args()
    sizes = sorted(options.sizes, reverse=True)
    for size in sizes if options.rebuild or options.drop else ():
        databases.drop(registry.name_of(size))
    if options.drop:
        return 0
    templates = {size: registry.ensure(size) for size in sizes}
    results.FILE.unlink(missing_ok=True)
    failed = False
    for part in options.parts:
        for size in sizes[:1] if part == "crowd" else sizes:
            started = time.perf_counter()
            with databases.copy_of(templates[size], part) as database:
                status = (
                    _jobs(database, size) if part == "jobs" else _web(database, part, size, options.seconds)
                )
            failed |= bool(status)
            outcome = "FAILED after" if status else "took"
            print(f"{part} at {size:,} {outcome} {time.perf_counter() - started:.0f} s", file=sys.stderr)
    print(report(results.load()))
    return failed


def _web(database: str, part: str, size: int, seconds: float) -> int:
    command = [sys.executable, "-m", "benchmarks.web", database, part, str(size), str(seconds)]
    return subprocess.run(command, cwd=databases.ROOT).returncode


def _jobs(database: str, size: int) -> int:
    command = [sys.executable, "-m", "benchmarks.jobs", "--scale", str(size / max(registry.SIZES))]
    done = subprocess.run(
        command, cwd=databases.ROOT, env=databases.environment(database), stdout=subprocess.PIPE
    )
    results.keep("jobs", size, json.loads(done.stdout or "{}"))
    return done.returncode


if __name__ == "__main__":
    sys.exit(main())
