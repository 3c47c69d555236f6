"""Only a keeper sets its seal. Nobody stands in for it, not even the exchange."""

from typing import Any

from django.core.files.base import ContentFile
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, OPERATING_ROLES
from exchange.participants.models import the_exchange
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock_one
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from toolkit.forms.uploads import UploadField
from toolkit.timeline import record
from warehouses.keeper_seals.images import cleaned
from warehouses.keeper_seals.models import KeeperSeal

State = KeeperSeal.State
keeper_seals = Process(KeeperSeal, ends=(State.RETIRED,), rests=(State.IN_USE,))


def _manages_the_keeper(actor: Actor, seal: KeeperSeal | None) -> bool:
    is_manager = actor.role in OPERATING_ROLES and actor.user is not None and actor.user.is_manager
    return is_manager and (seal is None or seal.keeper_id == actor.party_id)


THE_KEEPERS_MANAGER = Who(Phrase("a manager of the warehouse or factory"), _manages_the_keeper)


class ImageField(UploadField):
    megabytes = 1
    endings = (".png", ".jpg", ".jpeg")


class SealForm(ActionForm):
    image = ImageField(
        label=_("Image of the seal"),
        help_text=_("A PNG or JPEG of up to 1 MB, 100 to 1,200 pixels each way, on a white or clear ground."),
    )


@keeper_seals.start(
    _("Set the seal"),
    done=_("Seal set"),
    by=THE_KEEPERS_MANAGER,
    form=SealForm,
    help=_("It goes on every warrant that your staff issue from now on. Earlier warrants keep theirs."),
    remedy=put_right_by("retire", "new"),
)
def set_seal(actor: Actor, *, image: Any) -> KeeperSeal:
    image.seek(0)
    content, keeper = cleaned(image.read()), lock_one(actor.user.participant)
    if earlier := KeeperSeal.in_use_by(keeper.pk):
        with keeper_seals.changing(actor, earlier) as replaced:
            replaced.state, replaced.retired_on = State.RETIRED, actor.day
            record(actor, replaced, _("Replaced by a new seal"))
    seal = KeeperSeal.objects.create(keeper=keeper, set_on=actor.day)
    attach(actor, seal, _("Image of the seal"), ContentFile(content, f"{seal}.png"))
    # The keeper too, so that its other staff notice a seal that should not have been set.
    notify([keeper.pk, the_exchange().pk], seal, Phrase("%(keeper)s has set a new seal.", keeper=keeper))
    return seal


@keeper_seals.action(
    _("Stop using the seal"),
    done=_("No longer in use"),
    by=THE_KEEPERS_MANAGER | EXCHANGE,
    states=(State.IN_USE,),
    form=ReasonForm,
    danger=True,
    help=_("Warrants that bear it keep it. New ones are unsealed until another is set."),
    remedy=put_right_by("new"),
)
def retire(actor: Actor, seal: KeeperSeal, *, reason: str) -> None:
    seal.state, seal.retired_on = State.RETIRED, actor.day
    text = Phrase("The seal of %(keeper)s is no longer in use: %(reason)s", keeper=seal.keeper, reason=reason)
    notify([seal.keeper_id, the_exchange().pk], seal, text)
