"""Draws one step after another from a seed, and checks the books after each."""

from collections import Counter
from copy import copy
from functools import partial
from random import Random

from portal.demo.stories.tariffs import publish_rates
from portal.verification import differences
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.simulation.books import Books, Standing
from tests.simulation.moves import FACTORY_GOODS, MOVES, WAREHOUSE_GOODS
from toolkit import clock
from toolkit.actions.idempotency import once

# The chance of each, at a step.
CLOCK_JUMP, RETRY, WRONG_ACTOR, STALE = 0.06, 0.06, 0.06, 0.12
JUMPS = (1, 1, 1, 2, 2, 3, 5, 5, 16)
VERIFY_EVERY = 50


class Simulation:
    def __init__(self, world, seed):
        self.world, self.seed, self.random = world, seed, Random(seed)
        self.outsider = world.stranger("owner")
        cast = (world.owner, world.owner2, world.warehouse, world.factory, world.bank, world.inspector)
        self.actors = {actor.party_id: actor for actor in cast}
        publish_rates(world, FACTORY_GOODS + WAREHOUSE_GOODS)
        self.books, self.now = Books(), Standing.read()
        self.succeeded, self.refused = Counter(), Counter()
        self.applied, self.passwords, self.acknowledged, self.trail = {}, {}, [], []
        self.seen = {}
        """The first copy of each record that was read, by its model. It soon goes stale."""

    def run(self, steps):
        for number in range(1, steps + 1):
            try:
                self._step(f"step-{number}")
                self.books.check(self.now)
                if number % VERIFY_EVERY == 0 or number == steps:
                    assert differences() == [], "verify"
            except Exception as error:
                error.add_note(f"Seed {self.seed}, step {number}, after:\n" + "\n".join(self.trail[-8:]))
                raise

    def an_owner(self):
        return self.random.choice((self.world.owner, self.world.owner2))

    def a_day(self, earliest, latest):
        return clock.today() + self.random.randint(earliest, latest) * clock.DAY

    def some_warrants(self, at):
        """Usually free ones that belong together; sometimes any, as they once stood."""
        if self._chance(STALE) and (stale := self._stale(Warrant)):
            return [stale]
        rows = [
            row
            for row in self.now.warrants
            if row.state == "live" and (not at or row.facility_id == getattr(self.world, at).pk)
        ]
        if not self._chance(STALE):
            rows = [row for row in rows if not row.claim_key]
        if not rows:
            return []
        first = self.random.choice(rows)
        alike = [row.pk for row in rows if (row.product, row.holder_id) == (first.product, first.holder_id)]
        return self._read(Warrant, alike[: self.random.randint(1, 3)])

    def _step(self, key):
        if self._chance(CLOCK_JUMP):
            self._jump()
        elif self.acknowledged and self._chance(RETRY):
            self._retry()
        else:
            self._try(key, *self._draw())

    def _jump(self):
        day_end = self._chance(0.6)
        name = "clock jump with the day-end" if day_end else "clock jump without the day-end"
        self._note(name)
        self.world.go_to(clock.today() + self.random.choice(JUMPS) * clock.DAY, day_end=day_end)
        self.succeeded[name] += 1
        self.now = Standing.read()

    def _retry(self):
        name, send, answer = self.random.choice(self.acknowledged[-10:])
        self._note(f"retry of {name}")
        try:
            repeated = send()
        except Refusal as refusal:
            repeated = refusal
        assert repeated == answer, "retry: the answer changed"
        assert Standing.read() == self.now, "retry: it acted again"
        self.succeeded["retry"] += 1

    def _try(self, key, name, attempt):
        actor, results = attempt.actor, []
        if self._chance(WRONG_ACTOR):
            actor = self.random.choice([self.outsider, self.random.choice(list(self.actors.values()))])

        def work():
            results.append(attempt.run(actor))
            return str(getattr(results[-1], "number", key))

        self._note(f"{name} by {actor.user.username}")
        send = partial(once, actor.user, key, name, work)
        try:
            answer = send()
        except Refusal as refusal:
            self.trail[-1] += f": {refusal}"
            self.refused[name] += 1
            assert Standing.read() == self.now, "refusal: it wrote something"
            return
        assert actor is not self.outsider, "access: an outsider was let in"
        attempt.then(results[0])
        self.succeeded[name] += 1
        self.acknowledged.append((name, send, answer))
        self.now = Standing.read()

    def _draw(self):
        while True:
            [move] = self.random.choices(MOVES, [move.weight for move in MOVES])
            subject = move.action and self._subject_for(move.action)
            if move.action and not subject:
                continue
            if attempt := move.draw(self, subject) if subject else move.draw(self):
                return move.name, attempt

    def _subject_for(self, action):
        model = action.process.model
        if not (keys := self.now.keys_of(model, action.states)):
            return self._stale(model) if self._chance(STALE / 4) else None
        if self._chance(STALE):
            return self._stale(model)
        return self._read(model, [self.random.choice(keys)])[0]

    def _read(self, model, keys):
        records = list(model.objects.filter(pk__in=keys).order_by("pk"))
        for record in records:
            self.seen.setdefault(model, {}).setdefault(record.pk, copy(record))
        return records

    def _stale(self, model):
        return copy(self.random.choice(list(self.seen[model].values()))) if model in self.seen else None

    def _chance(self, probability):
        return self.random.random() < probability

    def _note(self, text):
        self.trail.append(f"{clock.today()} {text}")
