from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.db.models import Model

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.grids import Grid
from toolkit.wording import Text, as_phrase


class ActionForm(forms.Form):
    """An action's inputs, for pages and the API alike. It checks types; the service checks rules."""

    private: tuple[str, ...] = ()
    """Inputs that stay out of the timeline."""
    edits = False
    """Whether the inputs start from the subject's attributes of the same names."""

    def __init__(self, *args: Any, actor: Actor, subject: Any = None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.actor, self.subject = actor, subject
        for name, field in self.fields.items():
            if self.edits and hasattr(subject, name):
                field.initial = getattr(subject, name)
            if hasattr(field, "limit_to"):
                field.limit_to(actor)
        self.prepare()

    def prepare(self) -> None:
        """Narrow choices and set initial values from `actor` and `subject`."""

    def prepare_page(self) -> None:
        """Set `initial` values for a blank form on a page. The API's defaults are not touched."""

    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        """Titled tables that a page shows above the form. One with no rows is left out."""
        return ()

    def choices_of(self, name: str) -> Any:
        """A field that offers records, for `prepare` to narrow."""
        return self.fields[name]

    def inputs(self) -> dict[str, Any]:
        refuse_if_any(
            Problem(Phrase("%(message)s", message=message), name if name in self.fields else None)
            for name, messages in self.errors.items()
            for message in messages
        )
        return self.cleaned_data

    def show(self, refusal: Refusal) -> None:
        """Put a service's refusal beside the fields that it names."""
        if not self.errors:
            for problem in refusal.problems:
                self.add_error(problem.field if problem.field in self.fields else None, str(problem))

    @classmethod
    def describe(cls, inputs: dict[str, Any]) -> Iterator[tuple[Text, object]]:
        for name, field in cls.base_fields.items():
            value = inputs.get(name)
            if name not in cls.private and value is not None and value not in ("", [], ()):
                yield field.label or name, describe_value(field, value)


def takes_list(field: forms.Field) -> bool:
    """Whether the API takes an array of texts for it."""
    return isinstance(field, forms.MultipleChoiceField) or getattr(field, "takes_list", False)


def describe_value(field: forms.Field, value: Any) -> object:
    if hasattr(field, "describe"):
        return field.describe(value)
    if isinstance(value, bool):
        return Phrase("Yes") if value else Phrase("No")
    if isinstance(field, forms.ChoiceField) and not isinstance(value, Model | list):
        choices: Any = field.choices
        return as_phrase(dict(choices).get(value, value))
    return ", ".join(map(str, value)) if isinstance(value, list) else value
