"""The form of an action that reads a table from a file."""

import json
from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from rulebook.text import Phrase
from toolkit.forms.base import ActionForm

MOST_CHOICES = 500
LONGEST_NAME = 200


class ChoicesInput(forms.HiddenInput):
    """The page's report draws the inputs, as pairs of `columns.name` and `columns.choice`."""

    def render(self, *args: Any, **options: Any) -> Any:
        return ""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if f"{name}.name" in data:
            return dict(zip(data.getlist(f"{name}.name"), data.getlist(f"{name}.choice"), strict=False))
        return data.get(name)


class ColumnsField(forms.Field):
    widget = ChoicesInput

    def to_python(self, value: Any) -> dict[str, str]:
        try:
            choices = json.loads(value) if isinstance(value, str) and value else value or {}
        except (ValueError, RecursionError):
            choices = None
        if not isinstance(choices, Mapping) or not all(isinstance(one, str) for one in choices.values()):
            raise ValidationError(_('Give an object such as {"质押权人": "pledged_to", "备注": "ignore"}.'))
        if len(choices) > MOST_CHOICES or any(
            len(text) > LONGEST_NAME for pair in choices.items() for text in pair
        ):
            raise ValidationError(_("Too many columns are named, or a name is too long."))
        return dict(choices)


class FileForm(ActionForm):
    """The submission applies `columns` and `dry_run`, so the action's function takes neither."""

    columns = ColumnsField(
        label=_("Columns"),
        required=False,
        help_text=_("From a header in the file to the key that it is to be read as, or to “ignore”."),
    )
    dry_run = forms.BooleanField(label=_("Only check; save nothing"), required=False, widget=ChoicesInput)

    @property
    def is_dry_run(self) -> bool:
        return bool(self.cleaned_data.get("dry_run"))

    def inputs(self) -> dict[str, Any]:
        return {name: value for name, value in super().inputs().items() if name not in ("columns", "dry_run")}

    def as_checked(self, reply: Any) -> Phrase | None:
        """What a dry run says, while its records still exist."""
        message: Phrase | None = reply.message
        return message

    def read_again_at(self, subject: Any) -> str:
        """The page that takes the same file with other choices, once `subject` is made or changed."""
        return ""
