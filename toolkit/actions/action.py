"""An action is declared once; its service call, button, form and endpoint all follow from that."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar

from django_stubs_ext import StrOrPromise

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import Remedy
from toolkit.actions.steps import watched
from toolkit.actors import Actor, Who, acting
from toolkit.db.locking import atomically, lock_one
from toolkit.db.records import Record
from toolkit.forms.base import ActionForm
from toolkit.scope import scope
from toolkit.timeline import record
from toolkit.wording import as_phrase

if TYPE_CHECKING:
    from toolkit.actions.process import Process

P = ParamSpec("P")
R = TypeVar("R")
Guard = Callable[[Actor, Any], None]


class WrongState(Refusal):
    pass


class FailedChallenge(Refusal):
    """The one refusal that leaves a trace: what the action's `challenge` wrote is kept.

    A caller that has opened a transaction of its own must commit it before letting this through.
    """


@dataclass(frozen=True)
class Reply:
    """What an action returns when a record alone does not say enough."""

    subject: Record | None = None
    message: Phrase | None = None
    data: dict[str, Any] = field(default_factory=dict)
    secret: str | None = None
    """Shown once, and never stored."""
    page: tuple[str, dict[str, Any]] | None = None
    """A template and its context, shown in place of a redirect by an action that saves nothing."""
    warns: bool = False
    """Whether the message asks for a second look."""


@dataclass(frozen=True, eq=False)
class Action(Generic[P, R]):
    """Call it as `action(actor, subject, **inputs)`, or without a subject if it starts something."""

    process: "Process[Any]"
    run: Callable[P, R]
    name: str
    label: StrOrPromise
    done: StrOrPromise
    by: Who
    form: type[ActionForm] = ActionForm
    states: tuple[str, ...] = ()
    check: Callable[[Actor, Any], object] | None = None
    """Raises a Refusal when the action is not possible, whatever the input."""
    challenge: Callable[[Actor, Any, dict[str, Any]], FailedChallenge | None] | None = None
    """Tests a secret among the inputs, under the record's lock. If it returns a failure, the action does
    not run, the challenge's own changes (a spent try) are committed, and the failure is raised."""
    help: StrOrPromise = ""
    danger: bool = False
    starts: bool = False
    corrects: bool = False
    """Seldom needed, so a page folds it away unless the record waits for it."""
    remedy: Remedy | None = None
    guards: list["Guard"] = field(default_factory=list)

    do_not_call_in_templates = True

    def __call__(self, *args: P.args, **inputs: P.kwargs) -> R:
        actor: Any = args[0]
        return self.perform(actor, None if self.starts else args[1], inputs)

    def perform(self, actor: Actor, subject: Any, inputs: dict[str, Any], *, savepoint: bool = True) -> R:
        """A caller whose whole transaction fails with the action needs no `savepoint`."""
        with scope(), acting(actor):
            if self.starts:
                return atomically(lambda: self._start(actor, inputs), savepoint=savepoint)
            outcome = atomically(lambda: self._apply(actor, subject, inputs), savepoint=savepoint)
        if isinstance(outcome, FailedChallenge):
            raise outcome
        return outcome

    def is_offered(self, actor: Actor, subject: Any = None) -> bool:
        return self.by.includes(actor, subject) and self._fits_state(subject)

    def require_possible(self, actor: Actor, subject: Any = None) -> None:
        self.by.require(actor, subject)
        if not self._fits_state(subject):
            state = as_phrase(dict(subject._meta.get_field("state").choices)[subject.state])
            raise WrongState(
                Phrase(
                    "“%(action)s” is not possible: %(record)s is “%(state)s”.",
                    action=as_phrase(self.label),
                    record=subject,
                    state=state,
                )
            )
        if self.check:
            self.check(actor, subject)
        if not self.starts:
            self._ask_guards(actor, subject)

    def _ask_guards(self, actor: Actor, subject: Any) -> None:
        for guard in self.guards:
            guard(actor, subject)

    def obstacle(self, actor: Actor, subject: Any = None) -> str:
        try:
            self.require_possible(actor, subject)
        except Refusal as refusal:
            return str(refusal)
        return ""

    def remedy_in_words(self) -> str:
        if self.remedy and self.remedy.final_because:
            return str(Phrase("This is final. %(reason)s", reason=as_phrase(self.remedy.final_because)))
        names = dict.fromkeys(map(self._label_of, self.process.remedies_of(self)))
        return str(Phrase("If it is a mistake: %(actions)s", actions=" · ".join(names))) if names else ""

    def _label_of(self, remedy: "Action[..., Any]") -> str:
        if remedy is self:
            return str(Phrase("Do it again"))
        if remedy.process is self.process:
            return str(remedy.label)
        kind = remedy.process.model._meta.verbose_name
        return str(Phrase("%(action)s (%(kind)s)", action=as_phrase(remedy.label), kind=as_phrase(kind)))

    def _fits_state(self, subject: Any) -> bool:
        return not self.states or subject.state in self.states

    def _start(self, actor: Actor, inputs: dict[str, Any]) -> R:
        self.require_possible(actor)
        run: Callable[..., R] = self.run
        with watched(actor, self.done) as step:
            result = run(actor, **inputs)
            created = step.subject = result.subject if isinstance(result, Reply) else result
            if isinstance(created, Record):
                self._ask_guards(actor, created)
                record(actor, created, self.done, self.form.describe(inputs))
                self.process.refresh(created, actor.day)
        return result

    def _apply(self, actor: Actor, given: Any, inputs: dict[str, Any]) -> R | FailedChallenge:
        subject = lock_one(given)
        self.process.catch_up(subject, before=actor.day)
        self.require_possible(actor, subject)
        run: Callable[..., R] = self.run
        result: R | FailedChallenge
        with watched(actor, self.done) as step, self.process.saving(subject, actor.day):
            if self.challenge and (failure := self.challenge(actor, subject, inputs)):
                result = failure
            else:
                record(actor, subject, self.done, self.form.describe(inputs))
                result = run(actor, subject, **inputs)
                step.subject = subject
        given.__dict__ = dict(subject.__dict__)
        return result


def guarding(*actions: Action[..., Any]) -> Callable[[Guard], Guard]:
    """Let another process refuse these, as their own `check` can. A start is judged by what it makes."""

    def declare(guard: Guard) -> Guard:
        for action in actions:
            action.guards.append(guard)
        return guard

    return declare
