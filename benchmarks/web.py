"""One part of the benchmark that needs a server. Django takes one database, so it is a process of its own."""

import sys
from typing import Any

from benchmarks import databases, results
from benchmarks.serving import Client, gunicorn


def run(part: str, size: int, seconds: float) -> bool:
    from benchmarks import crowd, timings
    from portal.verification import differences

    figures: dict[str, Any] = {}
    with gunicorn("portal.wsgi") as port:
        if part == "crowd":
            figures = crowd.measure(port, seconds)
            results.keep(part, size, figures)
            figures["differences"] = differences()[:10]
            results.keep(part, size, figures)
            return not (figures["errors"] or figures["differences"])
        with gunicorn("benchmarks.baseline") as bare:
            for name, timing in timings.measure(port, Client(bare)):
                figures[name] = timing
                results.keep(part, size, figures)
    return True


if __name__ == "__main__":
    database, part, size, seconds = sys.argv[1:]
    databases.use(database)
    sys.exit(not run(part, int(size), float(seconds)))
