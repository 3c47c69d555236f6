"""Several records at once: ticked, pasted, or given as ranges of numbers."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.records import Record
from toolkit.forms.fields import half_width

MAX_SELECTED = 5000
MAX_OFFERED = 300
RANGE = re.compile(r"(?P<prefix>\S*?)(?P<first>\d{1,15})~(?P=prefix)(?P<last>\d{1,15})")


def name_some(records: Sequence[object], shown: int = 5) -> Phrase | str:
    names = ", ".join(map(str, records[:shown]))
    if len(records) <= shown:
        return names
    return Phrase("%(names)s and %(count)s more", names=names, count=len(records) - shown)


def _expand(words: Iterable[str]) -> Iterable[str]:
    for word in words:
        span = RANGE.fullmatch(word)
        if span and int(span["first"]) <= int(span["last"]):
            for number in range(int(span["first"]), int(span["last"]) + 1):
                yield f"{span['prefix']}{number:0{len(span['first'])}d}"
        else:
            yield word


class SelectionInput(forms.Widget):
    template_name = "parts/selection_input.html"
    use_fieldset = True
    offered: QuerySet[Any] | None = None

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return re.findall(r"[^\s,;、\x00]+", half_width(" ".join(data.getlist(name))))

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        chosen = dict.fromkeys(value or ())
        offered = [] if self.offered is None else list(self.offered[:MAX_OFFERED])
        offered.sort(key=lambda record: record.key not in chosen)
        keys = {record.key for record in offered}
        return {
            "name": name,
            "offered": [(record, record.key in chosen) for record in offered],
            "typed": " ".join(key for key in chosen if key not in keys),
        }


class SelectionField(forms.Field):
    widget = SelectionInput
    takes_list = True

    def __init__(self, model: type[Record], **options: Any) -> None:
        super().__init__(**options)
        self.model = model

    def limit_to(self, actor: Actor) -> None:
        self.visible = self.model.visible_to(actor)

    def offer(self, records: QuerySet[Any]) -> None:
        """Show these to tick. The actor may name others, and is then told why they will not do."""
        self.widget.offered = records

    def to_python(self, value: Any) -> list[Any]:
        named = list(islice(_expand(value or ()), MAX_SELECTED + 1))
        if len(named) > MAX_SELECTED:
            raise ValidationError(_("Name at most %(limit)s at a time."), params={"limit": MAX_SELECTED})
        keys = list(dict.fromkeys(named))
        found = self.visible.in_bulk(keys, field_name=self.model.key_field)
        if unknown := [key for key in keys if key not in found]:
            raise ValidationError(_("Not found: %(keys)s"), params={"keys": name_some(unknown)})
        return [found[key] for key in keys]

    def describe(self, records: Sequence[Record]) -> Phrase | str:
        return name_some(records)
