"""Change each figure and flag of the rule files in turn, and list those that no test notices."""

import os
import random
import sys
from argparse import ArgumentParser
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stdout
from io import StringIO
from multiprocessing import get_context

import pytest

from rulebook.catalog import product_codes
from tests.mutants.changes import mutants_of
from tests.mutants.trial import Trial
from tests.support.articles import marked_files

PERCENT_TO_REACH = 95


def options():
    parser = ArgumentParser("make rule-mutants ARGS=", description=__doc__)
    parser.add_argument("products", nargs="*", type=str.upper, help="all, if none is named")
    parser.add_argument("--only", nargs="+", default=[""], metavar="KEY", help="such as factory.late_fee")
    parser.add_argument("--sample", type=int, metavar="N", help="try this many, drawn by the seed")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tests", nargs="+", metavar="PATH", help="look for marked tests here alone")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    given = parser.parse_args()
    if set(given.products) - set(product_codes()):
        parser.error(f"the products are {' '.join(product_codes())}")
    return given


def run(mutants, paths):
    trial, output = Trial(mutants), StringIO()
    with redirect_stdout(output):
        status = pytest.main(["-q", "--tb=no", "-p", "no:cacheprovider", *paths], plugins=[trial])
    if len(trial.verdicts) != len(mutants):
        raise RuntimeError(f"pytest ended with {status}:\n{output.getvalue()}")
    return trial.verdicts, trial.failing


def main():
    given = options()
    products = given.products or product_codes()
    mutants = [
        each for code in products for each in mutants_of(code) if each.key.startswith(tuple(given.only))
    ]
    if given.sample:
        mutants = random.Random(given.seed).sample(mutants, min(given.sample, len(mutants)))
    shares = [
        [each for each in mutants if each.product in products[n :: given.jobs]] for n in range(given.jobs)
    ]
    if not (shares := [share for share in shares if share]):
        sys.exit("There is no such figure.")
    paths = given.tests or list(map(str, marked_files()))
    with ProcessPoolExecutor(len(shares), get_context("fork")) as pool:
        results = list(pool.map(run, shares, [paths] * len(shares)))
    return report(
        [each for found, _ in results for each in found], [each for _, found in results for each in found]
    )


def report(verdicts, failing):
    tried = [verdict for verdict in verdicts if verdict.new is not None]
    missed = [verdict for verdict in tried if not verdict.noticed]
    for verdict in sorted(missed, key=lambda verdict: (verdict.mutant.key, verdict.mutant.product)):
        mutant = verdict.mutant
        print(
            f"{mutant.product} {mutant.key}: {mutant.old} -> {verdict.new} (read by {verdict.readers} tests)"
        )
    for name in failing:
        print(f"Fails with the rules as they are: {name}")
    percent = 100 * (len(tried) - len(missed)) / max(len(tried), 1)
    print(f"{len(tried) - len(missed)} of {len(tried)} mutants noticed ({percent:.1f}%).", end=" ")
    print(f"The schema refuses {len(verdicts) - len(tried)} more.")
    return int(bool(failing) or percent < PERCENT_TO_REACH)


if __name__ == "__main__":
    sys.exit(main())
