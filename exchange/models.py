from exchange.calendar.models import CalendarYear, Closure
from exchange.deadlines.models import Deadline
from exchange.installation import Installation
from exchange.ledger.models import Account, Charge, Entry
from exchange.market.models import ListedContract, Price
from exchange.notices.models import Notice
from exchange.participants.models import Participant, Token, User

__all__ = [
    "Account",
    "CalendarYear",
    "Charge",
    "Closure",
    "Deadline",
    "Entry",
    "Installation",
    "ListedContract",
    "Notice",
    "Participant",
    "Price",
    "Token",
    "User",
]
