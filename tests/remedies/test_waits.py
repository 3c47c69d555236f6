import pytest

from tests.remedies.walks import WALKS
from tests.support.waits import Walk, open_states, states_of
from toolkit.actions.process import PROCESSES, waits_changed

pytestmark = pytest.mark.standalone


@pytest.fixture
def walked():
    walk = Walk()
    waits_changed.connect(walk)
    yield walk
    waits_changed.disconnect(walk)


@pytest.mark.parametrize("name", WALKS)
def test_each_open_state_has_a_dated_wait_and_a_way_out(world, walked, name):
    story, models = WALKS[name]
    story(world)
    own = tuple(f"{model.slug}," for model in models)
    assert sorted(fault for fault in walked.faults if fault.startswith(own)) == []
    for model in models:
        assert set(open_states(PROCESSES[model])) - walked.met[model] == set(), f"{model.slug}: not reached"


def test_every_process_with_an_open_state_is_walked():
    covered = {model for _story, models in WALKS.values() for model in models}
    assert [model.slug for model, one in PROCESSES.items() if open_states(one) and model not in covered] == []


def test_ends_and_rests_are_states():
    for model, process in PROCESSES.items():
        assert {*process.ends, *process.rests} <= set(states_of(model)), model
