"""Ending a case for the exchange, because an order or a correction needs its warrants."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.dispatch import Signal

from receipts.warrants.expiry import lock_cases
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess
from rulebook.text import Phrase
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor, Who

UNANSWERED = ("offered", "applied", "allocating")
"""The states of a case that its holder has started, and that nobody has accepted or approved."""
WHOEVER_CALLS = Who(Phrase("exchange staff"), lambda actor, case: True)
"""The caller's own action has judged the actor, who in the trial of a correction is its proposer."""
making_way = Signal()
"""Sent by the model of a case that no action calls off, with `actor`, the locked `case` and a `reason`."""


def call_off(actor: Actor, case: Any, reason: str) -> None:
    process = PROCESSES[type(case)]
    names = process.under_a_freeze.called_off_by if isinstance(process, ClaimProcess) else ()
    ways = (replace(process.actions[name], by=WHOEVER_CALLS) for name in names)
    if way := next((way for way in ways if not way.obstacle(actor, case)), None):
        way(actor, case, reason=reason)
    else:
        with process.changing(actor, case) as locked:
            making_way.send(type(case), actor=actor, case=locked, reason=reason)


def call_off_offers(actor: Actor, warrants: Iterable[Warrant]) -> None:
    """So that whoever got warrants by mistake cannot keep them merely by offering them to someone."""
    reason = str(Phrase("The warrants came to their holder by mistake, and are taken back."))
    for case in lock_cases(warrant.claim_key for warrant in warrants):
        if case.state in UNANSWERED:
            call_off(actor, case, reason)
