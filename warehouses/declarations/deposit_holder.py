"""A declaration's `member` is the one whose reserve holds the deposit. Its client may since have moved."""

from exchange.notices.services import notify
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.timeline import record
from warehouses.declarations import deposits
from warehouses.declarations.models import Declaration


def is_left_behind(declaration: Declaration) -> bool:
    owner = declaration.owner
    return declaration.member_id != (owner.member_id or owner.pk)


def follow_the_owner(actor: Actor, declaration: Declaration) -> None:
    """The owner's present member puts the deposit up, and the former one gets its own back."""
    if not is_left_behind(declaration):
        return
    former, deposit = declaration.member, declaration.deposit
    deposits.hand_over(actor, declaration, declaration.owner.member or declaration.owner)
    if deposit.value:
        text = Phrase(
            "The deposit on %(declaration)s is back in your reserve.", declaration=declaration.number
        )
        notify([former.pk], None, text)
    record(actor, declaration, Phrase("Taken over by %(member)s", member=declaration.member))
