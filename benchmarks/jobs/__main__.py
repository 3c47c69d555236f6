"""Times the batch jobs against the registry in DATABASE_URL, which they alter for good. Prints JSON."""

import argparse
import json
import os
import subprocess
import sys
import time
from importlib import import_module
from typing import Any

import django

# In the order in which they run, so that the day-ends have a month's unpaid bills on file.
JOBS = {
    "export": "benchmarks.jobs.export.Export",
    "packing-list": "benchmarks.jobs.packing_list.PackingList",
    "one-more-truck": "benchmarks.jobs.one_more_truck.OneMoreTruck",
    "bills": "benchmarks.jobs.bills.MonthlyBills",
    "quiet-day-end": "benchmarks.jobs.day_end.QuietDayEnd",
    "day-end": "benchmarks.jobs.day_end.BusyDayEnd",
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.jobs", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"{', '.join(JOBS)}; all by default")
    parser.add_argument("--scale", type=float, default=1, help="0.1 for a registry of 100,000 warrants")
    parser.add_argument("--limit", type=float, default=300, help="seconds for each job, and for its set-up")
    parser.add_argument("--phase", choices=("prepare", "measure"), help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.jobs) - set(JOBS):
        parser.error(f"no such job: {', '.join(sorted(unknown))}")
    if not os.environ.get("DATABASE_URL", "").startswith("postgres"):
        parser.error("set DATABASE_URL to a throwaway copy of a registry on PostgreSQL")
    if options.scale <= 0:
        parser.error("--scale must be above 0")
    if options.phase:
        print(json.dumps(_here(options.jobs[0], options.phase, options.scale)))
        return 0
    chosen = [name for name in JOBS if name in (options.jobs or JOBS)]
    results = {name: _run(name, options.scale, options.limit) for name in chosen}
    print(json.dumps(results, indent=2))
    return int(any("error" in result for result in results.values()))


def _run(name: str, scale: float, limit: float) -> dict[str, Any]:
    started = time.perf_counter()
    result = _in_fresh_process(name, "prepare", scale, limit)
    result["setup_seconds"] = round(time.perf_counter() - started, 1)
    if "error" not in result:
        result |= _in_fresh_process(name, "measure", scale, limit)
    print(name, json.dumps(result), file=sys.stderr, flush=True)
    return result


def _in_fresh_process(name: str, phase: str, scale: float, limit: float) -> dict[str, Any]:
    command = [sys.executable, "-m", "benchmarks.jobs", name, "--phase", phase, "--scale", str(scale)]
    # A killed client's statement would otherwise run on in the server.
    environment = os.environ | {"PGOPTIONS": f"-c statement_timeout={int(limit * 1000)}"}
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, env=environment, timeout=limit, check=True)
    except subprocess.TimeoutExpired:
        return {"error": f"{phase} was stopped after {limit:g} s"}
    except subprocess.CalledProcessError as error:
        return {"error": f"{phase} failed with status {error.returncode}"}
    return json.loads(done.stdout)


def _here(name: str, phase: str, scale: float) -> dict[str, Any]:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    django.setup()
    module, _dot, job = JOBS[name].rpartition(".")
    return getattr(getattr(import_module(module), job)(scale), phase)()


if __name__ == "__main__":
    sys.exit(main())
