"""Draws one step after another from a seed, and checks the books after each."""

from collections import Counter
from copy import copy
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate
from random import Random

from exchange.ledger.reserves import pay_in
from portal.demo.cast import party_of
from portal.demo.stories.tariffs import publish_rates
from portal.verification import differences
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.simulation.books import Books
from tests.simulation.moves import MOVES
from tests.simulation.moves.kit import FACTORY_GOODS, WAREHOUSE_GOODS
from tests.simulation.standing import Standing
from toolkit import clock
from toolkit.actions.idempotency import once
from toolkit.scope import scope

# The chance of each, at a step.
CLOCK_JUMP, RETRY, WRONG_ACTOR, STALE = 0.04, 0.06, 0.06, 0.12
JUMPS = (1, 1, 1, 2, 2, 3, 5, 5, 16)
FALLS_SILENT = 0.35
"""The chance, as the clock jumps, that one party does nothing until it jumps again."""
STANDS_IN = 0.15
"""The chance that the exchange tries a step which the silent party has left."""
VERIFY_EVERY = 50
TRADERS_FUNDS = Decimal(3_000_000)
OUT_OF_TURN = 0.006
"""The chance that a move which suits no record is tried on a stale one all the same."""
FAVOUR = 5
NEVER_SUSPENDED = ("outbound", "pickups", "shipments", "transfers", "pledges")


class Simulation:
    def __init__(self, world, seed, favouring=()):
        """Moves whose names begin with one of `favouring` are drawn more often."""
        self.world, self.seed, self.random = world, seed, Random(seed)
        self.weights = list(
            accumulate(move.weight * (FAVOUR if move.name.startswith(favouring) else 1) for move in MOVES)
        )
        self.outsider = world.stranger("owner")
        self.trader = world.stranger("member")
        """Clears for itself, so that a sale moves money between reserves. It can afford only a few."""
        pay_in(world.exchange, participant=party_of(self.trader), amount=TRADERS_FUNDS, reference="示例")
        self.holders = (world.owner, world.owner2, self.trader)
        others = (world.exchange, world.member, world.warehouse, world.factory, world.bank, world.inspector)
        self.actors = {actor.party_id: actor for actor in (*self.holders, *others)}
        publish_rates(world, FACTORY_GOODS + WAREHOUSE_GOODS)
        self.books = Books(pooled={world.warehouse.party_id: world.member.party_id})
        self.books.add_funds(world.member.party_id, world.balance(world.member))
        self.books.add_funds(self.trader.party_id, TRADERS_FUNDS)
        self.now, self.today = Standing.read(), clock.today()
        self.succeeded, self.refused = Counter(), Counter()
        self.passwords, self.acknowledged, self.trail = {}, [], []
        self.silent = None
        self.asked = {}
        """What was asked for under each case's number, until the step that grants it."""
        self.seen = {}
        """The first copy of each record that was read, by its model. It soon goes stale."""

    def run(self, steps):
        for number in range(1, steps + 1):
            try:
                before = self.now
                self._step(f"step-{number}")
                self.books.check(self.now, before)
                if number % VERIFY_EVERY == 0 or number == steps:
                    assert differences() == [], "verify"
            except Exception as error:
                error.add_note(f"Seed {self.seed}, step {number}, after:\n" + "\n".join(self.trail[-8:]))
                raise

    def chance(self, probability):
        return self.random.random() < probability

    def an_owner(self):
        return self.random.choice(self.holders)

    def a_buyer(self, warrants):
        """Seldom their holder."""
        others = [one for one in self.holders if one.party_id != warrants[0].holder_id]
        return self.random.choice(self.holders if self.chance(0.1) else others)

    def a_day(self, earliest, latest):
        return self.today + self.random.randint(earliest, latest) * clock.DAY

    def some_warrants(self, products=FACTORY_GOODS + WAREHOUSE_GOODS, holder=None, most=3):
        """Usually free ones that belong together; sometimes any, as they once stood."""
        rows = [
            row
            for row in self.now[Warrant]
            if row.state == "live" and row.product in products and holder in (None, row.holder_id)
        ]
        if rows and self.chance(STALE) and (stale := self._stale(Warrant)):
            return [stale]
        if not self.chance(STALE):
            rows = [row for row in rows if not row.claim_key]
        if not rows:
            return []
        first = self.random.choice(rows)
        alike = [row.pk for row in rows if (row.product, row.holder_id) == (first.product, first.holder_id)]
        return self._read(Warrant, alike[: self.random.randint(1, most)])

    def _step(self, key):
        if self.chance(CLOCK_JUMP):
            self._jump()
        elif self.acknowledged and self.chance(RETRY):
            self._retry()
        else:
            self._try(key, *self._draw())

    def _jump(self):
        day_end = self.chance(0.6)
        name = "clock jump with the day-end" if day_end else "clock jump without the day-end"
        self._note(name)
        self.world.go_to(self.today + self.random.choice(JUMPS) * clock.DAY, day_end=day_end)
        self.succeeded[name] += 1
        parties = [actor for actor in self.actors.values() if actor != self.world.exchange]
        self.silent = self.random.choice(parties) if self.chance(FALLS_SILENT) else None
        self.now, self.today = Standing.read(), clock.today()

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
        if self.chance(WRONG_ACTOR):
            actor = self.random.choice([self.outsider, self.random.choice(list(self.actors.values()))])

        def work():
            results.append(attempt.run(actor))
            return str(getattr(results[-1], "number", key))

        def send():
            with scope():  # As in a request.
                return once(actor.user, key, name, work)

        self._note(f"{name} by {actor.user.username}")
        try:
            answer = send()
        except Refusal as refusal:
            self.trail[-1] += f": {refusal}"
            self.refused[name] += 1
            assert Standing.read() == self.now, "refusal: it wrote something"
            assert not (name.startswith(NEVER_SUSPENDED) and "suspended at" in self.trail[-1]), (
                "suspension: it stopped an owner"
            )
            return
        assert actor is not self.outsider, "access: an outsider was let in"
        attempt.then(results[0])
        self.succeeded[name] += 1
        self.acknowledged.append((name, send, answer))
        self.now = Standing.read()

    def _draw(self):
        with scope():
            while True:
                [move] = self.random.choices(MOVES, cum_weights=self.weights)
                subject = move.model and self._subject_for(move)
                if move.model and not subject:
                    continue
                if attempt := move.draw(self, subject) if subject else move.draw(self):
                    if attempt.actor != self.silent:
                        return move.name, attempt
                    if self.chance(STANDS_IN):
                        return f"{move.name} in another's place", replace(attempt, actor=self.world.exchange)

    def _subject_for(self, move):
        if not (rows := list(filter(move.suits, self.now[move.model]))):
            return self._stale(move.model) if self.chance(OUT_OF_TURN) else None
        if self.chance(STALE):
            return self._stale(move.model)
        return self._read(move.model, [self.random.choice(rows).pk])[0]

    def _read(self, model, keys):
        records = list(model.objects.filter(pk__in=keys).order_by("pk"))
        for record in records:
            self.seen.setdefault(model, {}).setdefault(record.pk, copy(record))
        return records

    def _stale(self, model):
        return copy(self.random.choice(list(self.seen[model].values()))) if model in self.seen else None

    def _note(self, text):
        self.trail.append(f"{self.today} {text}")
