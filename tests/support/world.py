from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal

from django.core.files.base import ContentFile

from exchange.ledger.models import Charge, Purse
from exchange.ledger.posting import balance_of
from exchange.market.prices import import_prices
from exchange.notices.models import Notice
from exchange.participants.access import Role
from exchange.participants.services import add_participant
from portal.dayend.closing import close_days
from portal.demo.cast import Cast, add_user, assemble, party_of
from portal.setup import open_installation
from tests.support.snapshots import built_once
from toolkit import clock

START = date(2026, 5, 11)


def morning(day):
    return datetime.combine(day, time(9), clock.ZONE)


def as_day(day):
    """Tests write the days of 2026 as "06-01"."""
    return day if isinstance(day, date) else date.fromisoformat(day if len(day) == 10 else f"2026-{day}")


@dataclass(frozen=True)
class World(Cast):
    traveller: object

    @classmethod
    def open(cls, traveller):
        def build():
            return assemble(
                open_installation(exchange_name="示例交易所", username="exchange", password="a test password")
            )

        return cls(**vars(built_once("world", build)), traveller=traveller)

    def go_to(self, day, *, day_end=True):
        self.traveller.move_to(morning(as_day(day)))
        if day_end:
            close_days()

    def stranger(self, role):
        """A user of a new participant that has no dealings with anyone."""
        participant = add_participant(
            self.exchange, code=f"X-{role.upper()}", name=f"示例他人 {role}", role=Role(role)
        )
        return add_user(f"other-{role}", participant)

    def publish_price(self, contract, day, price):
        content = f"date,contract,settlement\n{as_day(day)},{contract},{price}\n".encode()
        return import_prices(self.exchange, files=[ContentFile(content, "prices.csv")])

    def balance(self, actor, purse=Purse.RESERVE):
        return balance_of(party_of(actor), purse)

    def charges(self, subject):
        key = subject if isinstance(subject, str) else subject.key
        found = Charge.objects.filter(subject_key=key, amount__gt=0)
        return {charge.kind: Decimal(charge.amount) for charge in found}

    def notices(self, actor):
        return [str(notice.text) for notice in Notice.objects.filter(recipient=actor.party_id).order_by("pk")]
