"""From a submitted form to the service and back, for pages, the admin and the API."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actions.action import Action, FailedChallenge, Reply
from toolkit.actions.idempotency import once
from toolkit.db.records import Record
from toolkit.forms.base import ActionForm

FAILED = "failed challenge"


@dataclass
class Submission:
    action: Action[..., Any]
    form: ActionForm
    secret: str | None = None
    """Set only by the run that made it, so a repeated request never shows it again."""
    page: tuple[str, dict[str, Any]] | None = None

    def _run(self) -> Reply:
        actor, subject = self.form.actor, self.form.subject
        self.action.by.require(actor, subject)
        result = self.action.perform(actor, subject, self.form.inputs(), savepoint=False)
        reply = (
            result if isinstance(result, Reply) else Reply(result if isinstance(result, Record) else subject)
        )
        self.secret, self.page = reply.secret, reply.page
        return reply

    def answer_once(
        self, key: str, fingerprint: str, present: Callable[[Reply], dict[str, Any]]
    ) -> dict[str, Any]:
        """Run and keep the answer. A failed challenge is kept like an answer, so a repeat costs no try."""

        def work() -> dict[str, Any]:
            try:
                return present(self._run())
            except FailedChallenge as failure:
                problem = failure.problems[0]
                citation = problem.citation and problem.citation.to_json()
                return {FAILED: [problem.message.to_json(), problem.field, citation]}

        answer: dict[str, Any] = once(self.form.actor.user, key, fingerprint, work)
        if FAILED in answer:
            message, field, citation = answer[FAILED]
            raise FailedChallenge(
                Phrase.from_json(message), field=field, citation=citation and Citation.from_json(citation)
            )
        return answer
