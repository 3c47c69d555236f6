from collections import Counter

import pytest

pytest.register_assert_rewrite(
    *(f"tests.simulation.{name}" for name in ("books", "supervised", "engine", "moves"))
)


class EarlyFailures:
    """A long run should not keep a failure to itself until the end."""

    def __init__(self, config):
        self.config = config

    @pytest.hookimpl(trylast=True)
    def pytest_runtest_logreport(self, report):
        terminal = self.config.pluginmanager.get_plugin("terminalreporter")
        if terminal and report.failed and "simulation" in dict(report.user_properties):
            terminal.write_line(str(getattr(report.longrepr, "reprcrash", report.longrepr)))


def pytest_configure(config):
    config.pluginmanager.register(EarlyFailures(config))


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
    succeeded, refused, probed = (sum(map(Counter, tally), Counter()) for tally in tallies)
    steps = succeeded.total() + refused.total()
    terminalreporter.section(f"simulation: {steps} steps, seeds {min(seeds)} to {max(seeds)}")
    for name in sorted({name for tally in tallies[0] for name in tally}):
        terminalreporter.line(f"{name:40}{succeeded[name]:7} succeeded{refused[name]:7} refused")
    terminalreporter.line(f"{'all':40}{succeeded.total():7} succeeded{refused.total():7} refused")
    for name, count in sorted(probed.items()):
        terminalreporter.line(f"{name:50}{count:7} times")
