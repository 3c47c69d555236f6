"""Every open case is brought to an end, though each party that is waited for says nothing more."""

from functools import partial

from django.db import transaction

from exchange.deadlines.models import Deadline
from exchange.deadlines.overdue import is_overdue
from exchange.participants.access import is_exchange
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from tests.simulation.probes.kit import aside, everybody, fill_in, lift_suspensions, pass_days
from tests.simulation.probes.ways_out import DECISIONS, inputs_for
from tests.support.waits import open_states
from toolkit import clock
from toolkit.actions.process import PROCESSES
from toolkit.actions.waits import LAST_RESORT, RUNS_OUT
from toolkit.db.records import Case

DAYS_A_ROUND, ROUNDS, STEPS_A_ROUND = 15, 20, 6


def open_cases():
    """But for those that only stand until a far day, as a guarantee does."""
    far = clock.today() + ROUNDS * DAYS_A_ROUND * clock.DAY
    return [
        case
        for model, process in PROCESSES.items()
        if (states := open_states(process))
        for case in model.objects.filter(state__in=states).order_by("pk")
        if not (waits := process.waits_of(case)) or not all(one.then and one.day > far for one in waits)
    ]


def _resting_with_a_task():
    """An open case may wait through one of these, as a declaration does through its only truck."""
    listed = Deadline.objects.values("subject_key")
    return [
        case
        for model, process in PROCESSES.items()
        if process.rests and issubclass(model, Case)
        for case in model.objects.filter(state__in=process.rests, number__in=listed).order_by("pk")
    ]


def every_case_can_be_ended(sim):
    """Returns how many were open."""
    with aside(sim):
        actors, refusals, were_open = everybody(), {}, len(open_cases())
        for _round in range(ROUNDS):
            pass_days(sim, DAYS_A_ROUND)
            for _step in range(STEPS_A_ROUND):
                if not sum(
                    _move_on(sim, case, actors, refusals) for case in open_cases() + _resting_with_a_task()
                ):
                    break
            if not open_cases():
                return were_open
            lift_suspensions(sim)  # What one holds up waits for the exchange, and for no party.
        stuck = [f"{case.slug} {case} is {case.state}: {refusals.get(str(case))}" for case in open_cases()]
    raise AssertionError("ending: " + "; ".join(stuck))


def _move_on(sim, case, actors, refusals):
    case.refresh_from_db()
    process, refusals[str(case)] = PROCESSES[type(case)], []
    waits = [one for one in process.waits_of(case) if one.label and case.state not in process.ends]
    waited_for = Participant.objects.filter(pk__in=[one.party_id for one in waits]).exclude(role="exchange")
    silent = {key for party in waited_for for key in (party.pk, party.member_id)}
    willing = sorted((one for one in actors if one.party_id not in silent), key=is_exchange, reverse=True)
    for wait in waits:
        for step in _steps(sim, case, wait, willing):
            try:
                with transaction.atomic():
                    step()
            except Refusal as refusal:
                refusals[str(case)].append(str(refusal))
            else:
                return True
    return False


def _steps(sim, case, wait, actors):
    """The exchange does its own tasks. Another party's fall to the rest, once it is overdue."""
    process = PROCESSES[type(case)]
    ways = [] if wait.otherwise in (RUNS_OUT, LAST_RESORT) else [process.named(one) for one in wait.otherwise]
    if wait.party_id in (None, sim.world.exchange.party_id):
        if case.slug in DECISIONS:
            yield partial(DECISIONS[case.slug], sim, case)
        ways = [*[wait.action] * bool(wait.action), *ways]
    elif not is_overdue(sim.world.exchange, case, Participant.objects.get(pk=wait.party_id)):
        return
    for way in ways:
        if way.process is process and not way.starts:
            yield from (
                partial(fill_in, way, actor, case, **inputs_for(way, case))
                for actor in actors
                if way.is_offered(actor, case)
            )
