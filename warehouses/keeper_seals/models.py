from base64 import b64encode

from django.core.files.storage import default_storage
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from toolkit.actors import Actor
from toolkit.db.records import Numbered, Tracked
from toolkit.documents import documents_of


class KeeperSeal(Numbered, Tracked):
    """The seal of a company that runs facilities. Its image is its one document, and never changes."""

    slug = "keeper-seals"
    prefix = "YJ"

    class State(models.TextChoices):
        IN_USE = "in_use", _("In use")
        RETIRED = "retired", _("No longer in use")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.IN_USE)
    keeper = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("keeper"), related_name="+")
    set_on = models.DateField(_("in use from"))
    retired_on = models.DateField(_("in use until"), null=True)

    class Meta:
        verbose_name = _("keeper's seal")
        verbose_name_plural = _("keepers' seals")
        constraints = [
            models.UniqueConstraint(fields=["keeper"], condition=Q(state="in_use"), name="one_seal_a_keeper")
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        """Others see the image only on a warrant."""
        return seen_by(actor, "keeper")

    @classmethod
    def in_use_by(cls, keeper_id: int | None) -> "KeeperSeal | None":
        return cls.objects.filter(keeper=keeper_id, state=cls.State.IN_USE).first()

    @property
    def inline_image(self) -> str:
        """For a page to embed, so that the image has no address. Empty if its file is lost or altered."""
        document = documents_of(self).first()
        if not (document and document.is_intact()):
            return ""
        with default_storage.open(document.path) as stored:
            return f"data:image/png;base64,{b64encode(stored.read()).decode()}"
