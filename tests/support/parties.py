"""Changes to who a participant is and who acts for it."""

from exchange.participants.models import Participant
from exchange.participants.services import edit_participant


def change(world, code, **changes):
    one = Participant.objects.get(code=code)
    usual = {"name": one.name, "member": one.member, "natural_person": False, "active": one.active}
    edit_participant(world.exchange, one, **usual | changes)
