"""Checks what a record waits for, whenever any test changes one."""

from collections import defaultdict

from exchange.participants.models import Participant, User
from toolkit import clock
from toolkit.actions.process import PROCESSES
from toolkit.actions.waits import LAST_RESORT, RUNS_OUT, Within

FAR_AHEAD = 60 * clock.DAY


def states_of(model):
    names = {field.name: field for field in model._meta.fields}
    return [str(value) for value, _label in names["state"].choices] if "state" in names else []


def open_states(process):
    return [state for state in states_of(process.model) if state not in (*process.ends, *process.rests)]


def faults_of(subject):
    """Needs no query beyond those of the waits."""
    process = PROCESSES[type(subject)]
    waits = process.waits_of(subject)
    if getattr(subject, "state", None) in open_states(process) and not waits:
        yield "waits for nothing"
    for wait in waits:
        if fault := _fault_of(process, wait, waits):
            yield f"“{wait.label or wait.then.__name__}” {fault}"


def _fault_of(process, wait, waits):
    if wait.due is None or (wait.then and isinstance(wait.due, Within)):
        return "has no last day"
    if wait.otherwise == RUNS_OUT:
        return None if any(other.then for other in waits) else "does not run out"
    if wait.otherwise == LAST_RESORT:
        return "is not the exchange's" if wait.party_id else None
    if not (wait.then or [process.named(name) for name in wait.otherwise]):
        return "has no way out"
    return None


def blocked_waits(subject):
    """Those whose ways out are closed to all but the party waited for and its member, even when overdue."""
    process = PROCESSES[type(subject)]
    for wait in process.waits_of(subject):
        if wait.otherwise in ((), RUNS_OUT, LAST_RESORT):
            continue
        later = max(wait.day or clock.today(), clock.today()) + (clock.DAY if wait.day else FAR_AHEAD)
        ways = [process.named(name) for name in wait.otherwise]
        if not any(
            not way.obstacle(actor.at_end_of(later), None if way.starts else subject)
            for actor in _others(wait)
            for way in ways
            if way.starts or way.process is process
        ):
            yield f"“{wait.label}” leaves nobody else able to act"


def _others(wait):
    waited_for = Participant.objects.get(**{"pk": wait.party_id} if wait.party_id else {"role": "exchange"})
    users = User.objects.exclude(participant__in=[waited_for.pk, waited_for.member_id or 0])
    return [user.actor for user in users.select_related("participant")]


class Walk:
    """A receiver of `waits_changed` that notes each state met, and what is wrong with it."""

    def __init__(self):
        self.met, self.faults, self._tried = defaultdict(set), set(), set()

    def __call__(self, subject, waits, **signal):
        state = str(getattr(subject, "state", ""))
        self.met[type(subject)].add(state)
        situation = (type(subject), state, *(str(wait.label) for wait in waits))
        if situation not in self._tried:
            self._tried.add(situation)
            found = [*faults_of(subject), *blocked_waits(subject)]
            self.faults.update(f"{subject.slug}, {state}: {fault}" for fault in found)
