"""A pytest plugin that runs the tests of the articles once as they are, then under each mutant."""

import os
import signal
from collections import defaultdict
from dataclasses import dataclass
from time import perf_counter

import pytest
from _pytest.runner import runtestprotocol
from pydantic import BaseModel

from rulebook import catalog
from rulebook.schema.base import Data
from tests.mutants.changes import Mutant
from tests.support.articles import articles_in

SECONDS_A_TEST = 120
NOTICED, UNNOTICED = 17, 18


@dataclass(frozen=True)
class Verdict:
    mutant: Mutant
    new: object
    """None if the schema refuses every change to it."""
    readers: int
    noticed: bool


def shown_by(item):
    return articles_in(citation for mark in item.iter_markers("shows") for citation in mark.args)


class Trial:
    def __init__(self, mutants):
        self.mutants = mutants
        self.verdicts, self.failing = [], []
        self.readers, self.seconds, self.sound = defaultdict(list), {}, {}

    def pytest_collection_modifyitems(self, items):
        products = {mutant.product for mutant in self.mutants}
        items[:] = [
            item
            for item in items
            # A child that is cut short could not take back what it had committed.
            if products & {product for product, _ in shown_by(item)}
            and "transactional_db" not in item.fixturenames
        ]

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            self.failing.append("the tests cannot be collected")
            return True
        self._find_readers(session.items)
        self.verdicts = [self._try(mutant) for mutant in self.mutants]
        return True

    def _find_readers(self, items):
        """Only a test that reads a figure can notice that it has changed."""
        places = {
            id(rule): (code, path)
            for code in catalog.product_codes()
            for book in catalog.versions(code)
            for rule, path in _rules_in(book, ())
        }
        read = set()

        def noting(rule, name):
            read.add((id(rule), name))
            return object.__getattribute__(rule, name)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Data, "__getattribute__", noting, raising=False)
            for item in items:
                read.clear()
                started = perf_counter()
                if not _passes(item):
                    self.failing.append(item.nodeid)
                    continue
                self.seconds[item] = perf_counter() - started
                products = {product for product, _ in shown_by(item)}
                for code, path, name in {(*places[key], name) for key, name in read if key in places}:
                    if code in products:
                        self.readers[code, (*path, name)].append(item)

    def _try(self, mutant):
        new, books = mutant.applied()
        cited = {(mutant.product, article) for article in mutant.articles}
        readers = sorted(
            self.readers[mutant.product, mutant.field],
            key=lambda item: (not cited & shown_by(item), self.seconds[item]),
        )
        changed = {mutant.product: books}
        noticed = bool(books) and any(_fails(item, changed) and self._is_sound(item) for item in readers)
        return Verdict(mutant, new, len(readers), noticed)

    def _is_sound(self, item):
        """The control. A test that fails just for being run again would notice every mutant."""
        if item not in self.sound:
            self.sound[item] = not _fails(item, {})
            self.failing += [] if self.sound[item] else [item.nodeid]
        return self.sound[item]


def _rules_in(value, path):
    if isinstance(value, BaseModel):
        yield value, path
        for name, part in value:
            yield from _rules_in(part, (*path, name))
    elif isinstance(value, tuple):
        for index, part in enumerate(value):
            yield from _rules_in(part, (*path, index))


def _passes(item):
    # With the session as what comes next, its database stays up.
    return not any(report.failed for report in runtestprotocol(item, log=False, nextitem=item.session))


def _fails(item, changed):
    """In a child process, so that nothing cached under one mutant is there for the next."""
    from django.db import connections

    connections.close_all()
    if child := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status not in (NOTICED, UNNOTICED, -signal.SIGALRM):
            raise RuntimeError(f"A trial ended with status {status}")
        return status != UNNOTICED
    status = 1
    try:
        products = {**catalog._products(), **changed}
        catalog._products = lambda: products
        signal.alarm(SECONDS_A_TEST)
        status = UNNOTICED if _passes(item) else NOTICED
    finally:
        os._exit(status)
