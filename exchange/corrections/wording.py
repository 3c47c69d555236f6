"""What a correction asks for, and what it does to the books, as its parties read it."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from django import forms

from exchange.ledger.models import Entry
from exchange.ledger.posting import Transfer
from rulebook.text import Phrase, store
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm, describe_value
from toolkit.forms.fields import MoneyField, QuantityField
from toolkit.wording import as_phrase

BLANK: tuple[object, ...] = (None, "", [], ())


def changes_in_words(
    actor: Actor, form: type[ActionForm], subject: Any, inputs: dict[str, Any], unchanged: Iterable[str]
) -> Iterator[list[Any]]:
    """Each input beside what is recorded now, which is what a blank form would start from."""
    blank = form(actor=actor, subject=subject)
    blank.prepare_page()
    for name, field in blank.fields.items():
        if name not in inputs or name in (*form.private, *unchanged):
            continue
        own = form.edits and hasattr(subject, name)
        recorded = getattr(subject, name) if own else blank.get_initial_for_field(field, name)
        # A blank input clears only a value that the form started from.
        if inputs[name] not in BLANK or (own and field.initial not in BLANK):
            values = (_value(field, one, subject) for one in (recorded, inputs[name]))
            yield [store(as_phrase(field.label or name)), *map(store, values)]


def _value(field: forms.Field, value: Any, subject: Any) -> object:
    if value in BLANK:
        return ""
    if isinstance(field, MoneyField):
        return f"{Decimal(value):,.2f}"
    if isinstance(field, QuantityField) and hasattr(subject, "unit"):
        return Phrase("%(quantity)s %(unit)s", quantity=value, unit=subject.unit)
    return describe_value(field, value)


def effects_in_words(posted: Iterable[Transfer], *, foreseen: bool) -> list[dict[str, Any]]:
    """Each line, with the participants whose business it is.

    What a reserve could pay tells its balance, so beforehand only its holder reads that.
    """
    lines = []
    for transfer in posted:
        ends = (transfer.source, transfer.target)
        giver, taker = ends if transfer.amount > 0 else reversed(ends)
        figures = {"memo": as_phrase(transfer.memo), "amount": f"{abs(transfer.amount):,.2f}"}
        if not (charge := transfer.charge):
            readers = [giver[0].pk] if foreseen else [giver[0].pk, taker[0].pk]
            text = Phrase(
                "%(memo)s: %(amount)s CNY moves from “%(out_of)s” of %(giver)s to “%(into)s” of %(taker)s.",
                out_of=as_phrase(giver[1].label),
                giver=giver[0],
                into=as_phrase(taker[1].label),
                taker=taker[0],
                **figures,
            )
        elif foreseen and transfer.subject == charge:
            continue  # Its payment through the reserves.
        else:
            readers = [charge.payer_id, charge.payee_id]
            figures |= {"payer": str(charge.payer), "payee": str(charge.payee)}
            if (transfer.amount > 0) == (transfer.effect == Entry.Effect.CHARGE):
                text = Phrase("%(memo)s: %(payer)s owes %(payee)s %(amount)s CNY more.", **figures)
            else:
                text = Phrase("%(memo)s: %(payer)s owes %(payee)s %(amount)s CNY less.", **figures)
        lines.append({"text": store(text), "readers": readers})
    return lines
