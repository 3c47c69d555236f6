from toolkit.actions.process import PROCESSES

ACTIONS = [action for process in PROCESSES.values() for action in process.actions.values()]


def name_of(action):
    return f"{action.process.model.slug}/{action.name}"


def test_every_action_has_a_remedy_or_says_why_it_is_final():
    silent = [
        f"{action.run.__module__}: {name_of(action)}"
        for action in ACTIONS
        if not (action.process.remedies_of(action) or (action.remedy and str(action.remedy.final_because)))
    ]
    assert not silent, "\n".join(silent)
