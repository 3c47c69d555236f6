"""Build a registry of made-up warrants: `python -m benchmarks.registry 100000`.

It is kept as a template. Work on `databases.copy_of(registry.ensure(size), "purpose")`.
"""

import subprocess
import sys
from argparse import ArgumentParser

from benchmarks import databases

SIZES = (100_000, 1_000_000)


def name_of(size: int) -> str:
    return f"{databases.PREFIX}{size}"


def ensure(size: int) -> str:
    """The template's name. One that is already built is reused."""
    if not databases.exists(name_of(size)):
        command = [sys.executable, "-m", "benchmarks.registry", str(size)]
        subprocess.run(command, check=True, cwd=databases.ROOT)
    return name_of(size)


def build(size: int) -> None:
    unfinished = f"{name_of(size)}_unfinished"
    databases.create(unfinished)
    databases.use(unfinished)
    from benchmarks.filling import fill

    fill(size)
    databases.rename(unfinished, name_of(size))


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int)
    build(parser.parse_args().size)
