"""From a submitted form to the service and back, for pages, the admin and the API."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actions.action import Action, FailedChallenge, Reply
from toolkit.actions.column_choices import choices_of
from toolkit.actions.file_reading import reading_files
from toolkit.actions.idempotency import once
from toolkit.db.records import Record
from toolkit.files.account import Account
from toolkit.forms.base import ActionForm
from toolkit.forms.files import FileForm

FAILED = "failed challenge"


@dataclass
class Submission:
    action: Action[..., Any]
    form: ActionForm
    secret: str | None = None
    """Set only by the run that made it, so a repeated request never shows it again."""
    page: tuple[str, dict[str, Any]] | None = None
    subject: Record | None = None
    accounts: list[Account] = field(default_factory=list)
    """Of the files that were read, also when the action is refused."""

    def _run(self) -> Reply:
        actor, subject = self.form.actor, self.form.subject
        self.action.by.require(actor, subject)
        inputs = self.form.inputs()

        def perform() -> Reply:
            result = self.action.perform(actor, subject, inputs, savepoint=False)
            if isinstance(result, Reply):
                if isinstance(self.form, FileForm) and self.form.is_dry_run:
                    return replace(result, message=self.form.as_checked(result))
                return result
            return Reply(result if isinstance(result, Record) else subject)

        if isinstance(self.form, FileForm):
            choices = choices_of(actor, self.form.cleaned_data["columns"])
            self.accounts = choices.accounts
            reply = reading_files(actor, choices, perform, dry_run=self.form.is_dry_run)
        else:
            reply = perform()
        self.secret, self.page, self.subject = reply.secret, reply.page, reply.subject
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
            message, name, citation = answer[FAILED]
            raise FailedChallenge(
                Phrase.from_json(message), field=name, citation=citation and Citation.from_json(citation)
            )
        return answer
