from collections.abc import Iterable, Sequence
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.participants.access import is_exchange, parties_of, seen_by
from exchange.participants.models import Participant, User
from rulebook.text import Phrase, restore
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor
from toolkit.db.records import EVERYTHING, About, Case
from toolkit.grids import Grid
from toolkit.web.facts import derived

MOST_LINES = 30
KIND_LABELS: dict[str, StrOrPromise] = {}


def correction_kinds() -> list[tuple[str, StrOrPromise]]:
    """With the kind of record, since many share a label."""
    names = {model.slug: capfirst(model._meta.verbose_name) for model in PROCESSES}
    return [
        (code, format_lazy("{} · {}", names[code.partition("/")[0]], label))
        for code, label in sorted(KIND_LABELS.items())
    ]


class Correction(Case, About):
    """A request to put a recorded fact right. What was recorded stays, beside the entries that correct it."""

    slug = "corrections"
    prefix = "GZ"
    opposed = ("proposer", "respondent")

    class State(models.TextChoices):
        PROPOSED = "proposed", _("Awaiting the other side")
        REFERRED = "referred", _("With the exchange")
        MADE = "made", _("Made")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    OPEN = (State.PROPOSED, State.REFERRED)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.PROPOSED, db_index=True)
    kind = models.CharField(_("kind"), max_length=60, choices=correction_kinds)
    case_key = models.CharField(_("case"), max_length=150, blank=True, db_index=True)
    """The case that its subject is a part of, as a shipment is of a pickup."""
    proposer = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("asked for by"), related_name="+"
    )
    proposing_user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    respondent = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("to be agreed by"), null=True, related_name="+"
    )
    told = models.ManyToManyField(Participant, related_name="+")
    reason = models.TextField(_("reason"))
    inputs = models.JSONField(default=dict)
    unchanged = models.JSONField(default=list)
    """The names of the inputs that only repeat the record."""
    stored_changes = models.JSONField(default=list)
    stored_effects = models.JSONField(default=list)
    made_on = models.DateField(_("made on"), null=True)

    reader: Actor | None = None
    """Whom it was fetched for. Without one, it shows only the effects that all its parties may read."""

    class Meta:
        verbose_name = _("correction")
        verbose_name_plural = _("corrections")
        constraints = [
            models.UniqueConstraint(
                fields=["subject_key", "subject_type", "kind", "proposer"],
                condition=Q(state__in=["proposed", "referred"]),
                name="one_open_correction",
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        if is_exchange(actor):
            return EVERYTHING
        links: Any = cls.told.through
        return Q(pk__in=links.objects.filter(participant__in=parties_of(actor)).values("correction"))

    @property
    def parties(self) -> list[int]:
        return list(self.told.values_list("pk", flat=True))

    @derived(_("changes asked for"))
    def changes(self) -> Grid:
        return change_grid(self.stored_changes)

    @derived(_("effect on the books, when asked for or made"))
    def effects(self) -> Grid:
        if self.reader:
            return effect_grid(readable_by(self.reader, self.stored_effects))
        parties = set(self.parties)
        return effect_grid(
            [restore(one["text"]) for one in self.stored_effects if parties <= set(one["readers"])]
        )


def change_grid(stored: Iterable[Sequence[Any]]) -> Grid:
    columns = {"item": _("What"), "recorded": _("As recorded"), "asked": _("As corrected")}
    return Grid(columns, [dict(zip(columns, map(restore, row), strict=True)) for row in stored])


def readable_by(actor: Actor, effects: Sequence[dict[str, Any]]) -> list[object]:
    named = Participant.objects.filter(pk__in={key for line in effects for key in line["readers"]})
    own = set(named.filter(seen_by(actor, "pk")).values_list("pk", flat=True))
    return [restore(line["text"]) for line in effects if own.intersection(line["readers"])]


def effect_grid(lines: Sequence[object]) -> Grid:
    more = [Phrase("And %(count)s more entries.", count=len(lines) - MOST_LINES)] * (len(lines) > MOST_LINES)
    return Grid({"effect": _("What")}, [{"effect": line} for line in (*lines[:MOST_LINES], *more)])
