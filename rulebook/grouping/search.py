"""Improving a grouping. An unlawful bin trades with lawful ones, which stay lawful, until it is too."""

from collections.abc import Sequence
from random import Random

from rulebook.grouping.bins import Bin, Item, Limits, bin_of
from rulebook.grouping.exchanges import best_gap_swap, nearest_subset, without

HAND = 12
GLANCE = 60
PATIENCE = 60
MOST_FAILURES = 150


class Search:
    def __init__(self, items: Sequence[Item], bins: list[Bin], limits: Limits, random: Random) -> None:
        self.bins, self.limits, self.random = bins, limits, random
        used = [item for found in bins for item in found.items]
        self.spare = {item.key: item for item in without(items, used)}
        self.steps = 0

    def add_bins(self, most: int, steps: int) -> None:
        self.steps, failures = steps, 0
        while len(self.bins) < most and self.spare and self.steps > 0 and failures < MOST_FAILURES:
            needy = self._mend(self._start_bin(), self.bins, use_spares=True)
            if self.limits.allow(needy):
                self.bins.append(needy)
                failures = 0
            else:
                self.spare.update((item.key, item) for item in needy.items)
                failures += 1

    def take_in_spares(self, steps: int) -> None:
        """Puts each spare item in a bin, and passes any excess on to bins with room."""
        self.steps, failures = steps, 0
        room = sum(self.limits.highest - found.weight for found in self.bins)
        for item in sorted(self.spare.values(), key=lambda item: -item.weight):
            if self.steps <= 0 or failures >= MOST_FAILURES:
                return
            if item.weight > room:
                continue
            if any(self._take_in(item) for _ in range(3)):
                del self.spare[item.key]
                room -= item.weight
            else:
                failures += 1

    def top_up(self, steps: int) -> None:
        """Trades the bins' items for heavier spare ones, stirring the bins between tries."""
        spare, idle = list(self.spare.values()), 0
        for position in range(len(self.bins)):
            self._fill(position, spare)
        while spare and len(self.bins) > 1 and steps > 0 and idle < MOST_FAILURES:
            steps -= 2
            first, second = self.random.sample(range(len(self.bins)), 2)
            self._stir(first, second)
            idle = 0 if self._fill(second, spare) else idle + 1
        self.spare = {item.key: item for item in spare}

    def _fill(self, position: int, spare: list[Item]) -> bool:
        limits, found = self.limits, self.bins[position]
        if not spare or found.weight == limits.highest:
            return False
        days = self._window(found)
        places = self.random.sample(range(len(spare)), min(len(spare), GLANCE))
        places = [place for place in places if spare[place].day in days][:HAND]
        offered = [spare[place] for place in places]
        trade = self._trade(found, self._hand(found.items), offered, 1, limits.highest - found.weight)
        if not (trade and limits.allow(trade[0]) and trade[0].weight > found.weight):
            return False
        self.bins[position] = trade[0]
        for place in sorted(places, reverse=True):
            spare[place] = spare[-1]
            spare.pop()
        spare += trade[1]
        return True

    def _stir(self, first: int, second: int) -> None:
        """Shares two bins' items out afresh, at any weights that are lawful."""
        limits, one, other = self.limits, self.bins[first], self.bins[second]
        mine, theirs = self._hand(one.items), self._hand(other.items)
        both, held = self._mixed(mine + theirs), sum(item.weight for item in mine)
        least = held + max(limits.lowest - one.weight, other.weight - limits.highest)
        most = held + min(limits.highest - one.weight, other.weight - limits.lowest)
        chosen = nearest_subset(both, least, most, self.random.randint(least, most)) or mine
        one = bin_of(without(one.items, mine) + chosen)
        other = bin_of(without(other.items, theirs) + without(both, chosen))
        if limits.allow(one) and limits.allow(other):
            self.bins[first], self.bins[second] = one, other

    def _mixed(self, items: list[Item]) -> list[Item]:
        return self.random.sample(items, len(items))

    def _take_in(self, item: Item) -> bool:
        self.steps -= 1 + len(self.bins) // 200
        span = self.limits.span
        hosts = [
            position
            for position, found in enumerate(self.bins)
            if found.last_day - span < item.day < found.first_day + span
        ]
        if not hosts:
            return False
        host = min(self.random.sample(hosts, min(len(hosts), 8)), key=lambda place: self.bins[place].weight)
        others = self.bins[:host] + self.bins[host + 1 :]
        needy = self._mend(bin_of([*self.bins[host].items, item]), others, use_spares=False)
        if self.limits.allow(needy):
            self.bins = [*others, needy]
        return self.limits.allow(needy)

    def _start_bin(self) -> Bin:
        spare = list(self.spare.values())
        self.steps -= 1 + len(spare) // 50
        self.random.shuffle(spare)
        days, items, weight = self._window(bin_of(spare[:1])), [], 0
        for item in spare:
            if item.day in days and weight + item.weight // 2 <= self.limits.lowest:
                items.append(self.spare.pop(item.key))
                weight += item.weight
        return bin_of(items)

    def _mend(self, needy: Bin, partners: list[Bin], *, use_spares: bool) -> Bin:
        idle = 0
        while not self.limits.allow(needy) and self.steps > 0 and idle < min(PATIENCE, 4 * len(partners) + 4):
            self.steps -= 1
            before = self.limits.fault(needy)
            if use_spares and self.spare and (idle % 4 == 0 or not partners):
                needy = self._with_spares(needy)
            elif partners:
                position = self._pick_partner(needy, partners)
                needy, partners[position] = self._with_partner(needy, partners[position])
            idle = 0 if self.limits.fault(needy) < before else idle + 1
        return needy

    def _pick_partner(self, needy: Bin, partners: list[Bin]) -> int:
        for _ in range(GLANCE):
            position = self.random.randrange(len(partners))
            if abs(partners[position].first_day - needy.first_day) < 2 * self.limits.span:
                break
        return position

    def _with_spares(self, needy: Bin) -> Bin:
        limits, days = self.limits, self._window(needy)
        self.steps -= len(self.spare) // 1000
        offered = self._hand([item for item in self.spare.values() if item.day in days])
        if limits.weight_fault(needy.weight):
            trade = self._trade(
                needy, self._hand(needy.items), offered, -needy.weight, limits.highest - needy.weight
            )
        else:
            trade = self._swap(needy, needy.items, offered, None)
        if trade is None or limits.fault(trade[0]) > limits.fault(needy):
            return needy
        for item in offered:
            del self.spare[item.key]
        self.spare.update((item.key, item) for item in trade[1])
        return trade[0]

    def _with_partner(self, needy: Bin, partner: Bin) -> tuple[Bin, Bin]:
        limits, my_days, their_days = self.limits, self._window(needy), self._window(partner)
        mine = self._hand([item for item in needy.items if item.day in their_days])
        theirs = self._hand([item for item in partner.items if item.day in my_days])
        if limits.weight_fault(needy.weight):
            least, most = partner.weight - limits.highest, partner.weight - limits.lowest
            trade = self._trade(needy, mine, theirs, least, most)
        else:
            trade = self._swap(needy, mine, theirs, partner)
        if trade is None or limits.fault(trade[0]) > limits.fault(needy):
            return needy, partner
        changed = bin_of(without(partner.items, theirs) + trade[1])
        return (trade[0], changed) if limits.allow(changed) else (needy, partner)

    def _trade(
        self, needy: Bin, mine: list[Item], theirs: list[Item], least: int, most: int
    ) -> tuple[Bin, list[Item]] | None:
        """The bin after gaining between `least` and `most`, and what the other side then holds of both hands.

        A bin short of weight aims just past the limit it misses; any other aims at the top.
        """
        limits, held = self.limits, sum(item.weight for item in mine)
        margin = (limits.highest - limits.lowest) // 20 if limits.weight_fault(needy.weight) else 0
        aim = limits.lowest + margin if needy.weight < limits.lowest else limits.highest - margin
        # Mixing leads out of dead ends, but would undo a balance of scale differences.
        both = mine + theirs if needy.gap else self._mixed(mine + theirs)
        chosen = nearest_subset(both, held + least, held + most, held + aim - needy.weight)
        if chosen is None:
            return None
        return bin_of(without(needy.items, mine) + chosen), without(both, chosen)

    def _swap(
        self, needy: Bin, mine: Sequence[Item], theirs: list[Item], partner: Bin | None
    ) -> tuple[Bin, list[Item]] | None:
        swap = best_gap_swap(needy, mine, theirs, self.limits, partner)
        if swap is None:
            return None
        out, into = swap
        return bin_of([*without(needy.items, [out]), into]), [*without(theirs, [into]), out]

    def _hand(self, items: Sequence[Item]) -> list[Item]:
        return self.random.sample(items, min(len(items), HAND))

    def _window(self, found: Bin) -> range:
        """One of the spans of days that hold all of the bin's dates."""
        start = self.random.randint(found.last_day - self.limits.span + 1, found.first_day)
        return range(start, start + self.limits.span)
