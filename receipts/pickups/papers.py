"""The factory hands over the documents that must come with its goods."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup
from rulebook.pickup.goods import papers_rule
from rulebook.schema import ORIGINS
from rulebook.schema.base import Item
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor
from warehouses.intake.papers import PapersForm, file_papers


def papers_of(pickup: Pickup) -> list[Item]:
    """For goods of either origin."""
    rules = filter(None, (papers_rule(pickup.book, origin) for origin in ORIGINS))
    return list({item.key: item for rule in rules for item in rule.required}.values())


class GoodsPapersForm(PapersForm):
    def required(self) -> list[Item]:
        return papers_of(self.subject)


GoodsPapersForm.base_fields.update(PapersForm.base_fields)


@pickups.action(
    _("Upload documents"),
    done=_("Documents uploaded"),
    by=THE_FACILITY,
    states=Pickup.SHIPPING,
    form=GoodsPapersForm,
    help=_("Upload what you have; the rest can follow."),
    remedy=DO_IT_AGAIN,
)
def upload_documents(actor: Actor, pickup: Any, *, others: Any = (), **uploads: Any) -> None:
    file_papers(actor, pickup, papers_of(pickup), uploads, others)
    notify([pickup.owner_id], pickup, _("The factory has uploaded documents for the goods."))
