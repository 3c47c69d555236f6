from collections import Counter

import pytest

pytest.register_assert_rewrite("tests.simulation.books", "tests.simulation.engine")


def pytest_terminal_summary(terminalreporter):
    """What the simulation really exercised."""
    epochs = [
        value
        for report in terminalreporter.getreports("passed") + terminalreporter.getreports("failed")
        for name, value in getattr(report, "user_properties", ())
        if name == "simulation"
    ]
    if not epochs:
        return
    seeds, *tallies = zip(*epochs, strict=True)
    succeeded, refused = (sum(map(Counter, tally), Counter()) for tally in tallies)
    steps = succeeded.total() + refused.total()
    terminalreporter.section(f"simulation: {steps} steps, seeds {min(seeds)} to {max(seeds)}")
    for name in sorted(succeeded | refused):
        terminalreporter.line(f"{name:32}{succeeded[name]:7} succeeded{refused[name]:7} refused")
    terminalreporter.line(f"{'all':32}{succeeded.total():7} succeeded{refused.total():7} refused")
