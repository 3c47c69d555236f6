"""From a submitted form to the service and back, for pages, the admin and the API."""

from dataclasses import dataclass
from typing import Any

from toolkit.actions.action import Action, Reply
from toolkit.db.records import Record
from toolkit.forms.base import ActionForm


@dataclass
class Submission:
    action: Action[..., Any]
    form: ActionForm
    secret: str | None = None
    """Set only by the run that made it, so a repeated request never shows it again."""

    def run(self) -> Reply:
        actor, subject = self.form.actor, self.form.subject
        self.action.by.require(actor, subject)
        result = self.action(actor, *([] if self.action.starts else [subject]), **self.form.inputs())
        reply = (
            result if isinstance(result, Reply) else Reply(result if isinstance(result, Record) else subject)
        )
        self.secret = reply.secret
        return reply
