"""Real users, keys and choices, so that a made-up request gets past the 404 and the form."""

from django import forms

from toolkit import clock
from toolkit.forms.fields import RecordField
from toolkit.forms.rows import RowsField
from toolkit.forms.selection import SelectionField

BY_NAME = {
    "buyer": "C002",
    "collector_id": "E12345678",
    "contract": "cu2702",
    "email": "someone@example.com",
    "holder": "C001",
    "owner": "C001",
    "phone": "13800000000",
    "recipient": "C002",
}


def someone_who_may(resource, action, visitors):
    """A visitor and a record: if the demo has one, a record on which the action is possible now."""
    allowed = []
    for visitor in visitors:
        for subject in [None] if action.starts else resource.records(visitor.actor)[:60]:
            if action.by.includes(visitor.actor, subject):
                if not action.obstacle(visitor.actor, subject):
                    return visitor, subject
                allowed.append((visitor, subject))
    # Where the demo has nobody, the refusal is what gets tried.
    return allowed[0] if allowed else (visitors[0], resource.model.objects.first())


def inputs_for(form):
    needed = (field for field in form if field.field.required and field.value() in (None, "", []))
    return {field.name: _value(field.name, field.field) for field in needed}


def row_for(field):
    return {column: _value(column, cell) for column, cell in field.columns.items()}


def _value(name, field):
    if isinstance(field, RecordField):
        return next((record.key for record in field.queryset[:1]), "")
    if isinstance(field, SelectionField):
        offered = field.visible if field.widget.offered is None else field.widget.offered
        return [record.key for record in offered[:1]]
    if isinstance(field, RowsField):
        return [row_for(field)]
    if isinstance(field, forms.ChoiceField):
        values = [str(value) for value, _label in field.choices if value]
        return values if isinstance(field, forms.MultipleChoiceField) else next(iter(values), "")
    if isinstance(field, forms.DateField):
        return str(clock.today())
    if isinstance(field, forms.BooleanField):
        return True
    return BY_NAME.get(name, "10")
