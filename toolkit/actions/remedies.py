"""What can be done about an action that was a slip, or that suited its author."""

from dataclasses import dataclass

from rulebook.text import Phrase
from toolkit.wording import Text

ITSELF = "."


@dataclass(frozen=True)
class Remedy:
    actions: tuple[str, ...] = ()
    """Each is a name in the same process, such as "withdraw", or in another, as "pickups/contest-blame"."""
    final_because: Text = ""


def put_right_by(first: str, *others: str) -> Remedy:
    """The actions that correct or contest it."""
    return Remedy((first, *others))


def final(because: Text) -> Remedy:
    return Remedy(final_because=because)


DO_IT_AGAIN = put_right_by(ITSELF)
BINDS_NOBODY = final(Phrase("It binds nobody, and moves no goods, title or money."))
ENDS_A_REQUEST = final(Phrase("It ends a request that had not taken effect. A new one can be made."))
THE_LAST_WORD = final(Phrase("It is the exchange's decision, made after each side could have its say."))
