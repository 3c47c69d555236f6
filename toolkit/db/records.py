"""Abstract models that every business record builds on."""

from datetime import datetime
from typing import Any, ClassVar, Self
from urllib.parse import quote

from django.apps import apps
from django.conf import settings
from django.db import models
from django.urls import get_script_prefix
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from toolkit import clock
from toolkit.actors import Actor, current_actor
from toolkit.db.append_only import AppendOnly
from toolkit.db.fields import SecretField
from toolkit.db.numbering import assign_numbers

NOTHING = models.Q(pk__in=[])
EVERYTHING = ~NOTHING


class Record(models.Model):
    """Something with a page: found at /slug/key/, by those who may see it. A key never changes."""

    slug: ClassVar[str]
    key_field: ClassVar[str] = "id"
    linked: ClassVar[bool] = True
    """Whether those who see a mention of the record can usually open it."""
    opposed: ClassVar[tuple[str, ...]] = ()
    """Paths to the participants who face each other in it. The first is the one who starts it."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.key

    def get_absolute_url(self) -> str:
        return self.url_for(self.key)

    @classmethod
    def url_for(cls, key: str) -> str:
        return f"{get_script_prefix()}{cls.slug}/{quote(key)}/"

    @property
    def key(self) -> str:
        return str(getattr(self, self.key_field))

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return NOTHING

    @classmethod
    def visible_to(cls, actor: Actor) -> models.QuerySet[Self]:
        return cls._default_manager.filter(cls.visibility(actor))


class Public(Record):
    """A record that every signed-in user may see."""

    class Meta:
        abstract = True

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return EVERYTHING


class History(HistoricalRecords):
    def fields_included(self, model: type[models.Model]) -> list[Any]:
        secret = [field.name for field in model._meta.fields if isinstance(field, SecretField)]
        self.excluded_fields = ["wake_on", "password", "last_login", "digest", *secret]
        return super().fields_included(model)

    def create_history_model(self, model: type[models.Model], inherited: bool) -> Any:
        versions = super().create_history_model(model, inherited)
        # Rebuilding an old version looks up each field left out, so name only those that this model has.
        own = (field.name for field in model._meta.fields)
        versions._history_excluded_fields = [name for name in own if name in self.excluded_fields]
        return versions


class Tracked(Record):
    """A record whose every saved version is kept. `update()` and `bulk_create` bypass that."""

    history = History(inherit=True)

    class Meta:
        abstract = True

    @property
    def _history_user(self) -> Any:
        return current_actor().user

    @property
    def _history_date(self) -> datetime:
        return clock.now()


class Numbered(Record):
    prefix: ClassVar[str]
    key_field = "number"

    number = models.CharField(_("number"), max_length=40, unique=True, editable=False)

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        if not self.number:
            assign_numbers([self])
            options["force_insert"] = True
        super().save(**options)


class Case(Numbered, Tracked):
    """A piece of business that moves through states. Subclasses add `state`."""

    opened_on = models.DateField(_("opened on"), default=clock.today)
    wake_on = models.DateField(null=True, db_index=True, editable=False)
    """The next day at whose end something happens to it."""

    class Meta:
        abstract = True


def about(subject: Record) -> dict[str, str]:
    """The fields that tie an `About` row to its subject, for creating or filtering."""
    return {"subject_type": subject._meta.label_lower, "subject_key": subject.key}


class About(models.Model):
    """A row about a record of any model, named by business key so that a link costs no query."""

    subject_type = models.CharField(max_length=60, blank=True)
    subject_key = models.CharField(_("concerns"), max_length=150, blank=True, db_index=True)

    class Meta:
        abstract = True

    @property
    def subject_model(self) -> Any:
        return apps.get_model(self.subject_type)

    @property
    def subject(self) -> Any:
        return self.subject_model._default_manager.get(**{self.subject_model.key_field: self.subject_key})

    @property
    def subject_url(self) -> str:
        return self.subject_model.url_for(self.subject_key) if self.subject_type else ""


class JournalEntry(About):
    day = models.DateField(_("day"), db_index=True)
    recorded_at = models.DateTimeField(_("recorded at"), default=clock.now)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        verbose_name=_("by"),
        null=True,
        related_name="+",
        db_index=False,
    )

    class Meta:
        abstract = True
        constraints = [AppendOnly(name="%(app_label)s_%(class)s_append_only")]
