"""What a participant has said about its files' columns, kept for the next file with the same headers."""

from collections.abc import Mapping
from functools import cache

from django.db import models

from toolkit.actors import Actor
from toolkit.files.choices import Choices
from toolkit.files.spellings import spelling

MOST_KEPT = 200
# A command has no participant, and its choices are kept apart from those of the exchange's staff.
THE_SERVER = 0


class ColumnChoices(models.Model):
    party = models.PositiveBigIntegerField()
    signature = models.CharField(max_length=64)
    choices = models.JSONField()
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["party", "signature"], name="one_choice_a_header")]

    def __str__(self) -> str:
        return self.signature


def choices_of(actor: Actor, given: Mapping[str, str]) -> Choices:
    kept = ColumnChoices.objects.filter(party=actor.party_id or THE_SERVER)
    return Choices(given, cache(lambda: dict(kept.values_list("signature", "choices"))))


def remember(actor: Actor, choices: Choices) -> None:
    party = actor.party_id or THE_SERVER
    by_header: dict[str, dict[str, str]] = {}
    for use in (use for account in choices.accounts for use in account.columns):
        made = by_header.setdefault(use.signature, {})
        made |= {spelling(use.name): use.as_remembered()} if use.choice else {}
    kept = ColumnChoices.objects.filter(party=party)
    for signature, made in by_header.items():
        if not made:
            kept.filter(signature=signature).delete()
        elif made != choices.recall().get(signature):
            ColumnChoices.objects.update_or_create(
                party=party, signature=signature, defaults={"choices": made}
            )
    kept.filter(pk__in=list(kept.order_by("-changed_at").values_list("pk", flat=True)[MOST_KEPT:])).delete()
