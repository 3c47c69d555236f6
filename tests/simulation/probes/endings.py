"""Every open case is brought to an end, though each party that is waited for says nothing more."""

from exchange.participants.access import is_exchange
from exchange.participants.models import Participant
from tests.simulation.probes.kit import aside, everybody, pass_days, tried
from tests.simulation.probes.ways_out import DECISIONS, INPUTS
from tests.support.waits import open_states
from toolkit.actions.process import PROCESSES
from toolkit.actions.waits import LAST_RESORT, RUNS_OUT

DAYS_A_ROUND, ROUNDS, STEPS_A_ROUND = 15, 14, 6


def open_cases():
    return [
        case
        for model, process in PROCESSES.items()
        if (states := open_states(process))
        for case in model.objects.filter(state__in=states).order_by("pk")
    ]


def every_case_can_be_ended(sim):
    """Returns how many were open."""
    with aside(sim):
        actors, refusals, were_open = everybody(), {}, len(open_cases())
        for _round in range(ROUNDS):
            pass_days(sim, DAYS_A_ROUND)
            for _step in range(STEPS_A_ROUND):
                if not sum(_move_on(sim, case, actors, refusals) for case in open_cases()):
                    break
            if not open_cases():
                return were_open
        stuck = [f"{case.slug} {case} is {case.state}: {refusals.get(str(case))}" for case in open_cases()]
    raise AssertionError("ending: " + "; ".join(stuck))


def _move_on(sim, case, actors, refusals):
    case.refresh_from_db()
    process, before = PROCESSES[type(case)], case.state
    refusals[str(case)] = found = {}
    for wait in process.waits_of(case) if before in open_states(process) else ():
        for action, actor in _open_to_others(process, case, wait, actors):
            name = f"{action.process.model.slug}/{action.name}"
            given = INPUTS[name](sim, case) if name in INPUTS else {}
            if not (refusal := tried(action, actor, case, **given)):
                return True
            found[name] = str(refusal)
    return False


def _open_to_others(process, case, wait, actors):
    """The exchange does its own tasks. Another party's are left to those who do not stand with it."""
    ways = [] if wait.otherwise in (RUNS_OUT, LAST_RESORT) else list(wait.otherwise)
    if wait.party_id is None or Participant.objects.get(pk=wait.party_id).role == "exchange":
        own = [wait.action] if wait.action else []
        decisions = [process.named(name) for name in DECISIONS.get(case.slug, ())] if wait.label else []
        yield from _offered([*own, *decisions], case, filter(is_exchange, actors))
        silent = ()
    else:
        silent = (wait.party_id, Participant.objects.get(pk=wait.party_id).member_id)
    others = [actor for actor in actors if actor.party_id not in silent]
    yield from _offered(map(process.named, ways), case, others)


def _offered(actions, case, actors):
    actors = list(actors)
    for action in actions:
        if action.starts or action.process.model is type(case):
            subject = None if action.starts else case
            yield from ((action, actor) for actor in actors if action.is_offered(actor, subject))
