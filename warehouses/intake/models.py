from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Case
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility
from warehouses.goods import Goods


class Arrival(Goods, Case):
    slug = "arrivals"
    prefix = "DH"

    class State(models.TextChoices):
        LOGGED = "logged", _("Logged")
        ISSUING = "issuing", _("Warrants applied for")
        WARRANTED = "warranted", _("Under warrants")
        VOID = "void", _("Makes no warrant")

    UNFINISHED = (State.LOGGED, State.ISSUING)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.LOGGED)
    declaration = models.ForeignKey(
        Declaration, models.PROTECT, verbose_name=_("declaration"), related_name="arrivals"
    )
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    arrived_on = models.DateField(_("arrived on"))
    quantity = QuantityField(_("quantity"))
    slot = models.CharField(_("slot or tank"), max_length=40, blank=True)

    class Meta:
        verbose_name = _("arrival")
        verbose_name_plural = _("arrivals")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")
