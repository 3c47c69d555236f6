"""What a stranger must be told of a warrant, on its paper and behind its link."""

from django.utils.translation import gettext as _

from receipts.warrants.models import State, Warrant
from warehouses.suspensions.bars import stopping
from warehouses.suspensions.models import Stop


def cautions_about_the_goods(warrant: Warrant) -> list[str]:
    is_live, cautions = warrant.state == State.LIVE, []
    if warrant.held_under:
        cautions.append(_("Held for damage or loss"))
    if warrant.damage:
        cautions.append(str(warrant.get_damage_display()))
    if is_live and stopping(Stop.DELIVERY, warrant.facility_id, warrant.product):
        cautions.append(_("Delivery from its facility is suspended"))
    return cautions
