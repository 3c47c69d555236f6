from decimal import Decimal

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.ledger.bank_entries import amount_now, original_of
from exchange.ledger.models import Account, Charge, Entry
from exchange.participants.models import Participant
from toolkit.db.records import Case
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Charges(Resource):
    model = Charge
    columns = ("number", "kind", "subject_key", "payer", "payee", "amount", "paid", "state")
    details = ("outstanding", "raised_on", "due_on", "bill_number", "demanded", "working")
    filters = ("state", "kind", "raised_on")
    lookups = {"payer": lambda code: Q(payer__code=code), "payee": lambda code: Q(payee__code=code)}
    search = ("number", "subject_key", "bill_number")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.MONEY, 10)


class Accounts(Resource):
    model = Account
    columns = ("code", "participant", "kind", "balance")
    filters = ("kind",)
    search = ("code", "participant__name")
    ordering = ("code",)
    listed_under = {Participant: "participant"}
    menu = Menu(menus.MONEY, 20)


class Entries(Resource):
    model = Entry
    columns = ("day", "memo", "subject_key", "source", "target", "amount")
    details = ("corrected_amount", "charge", "working", "recorded_at", "user")
    joins = ("source__participant", "target__participant")
    filters = ("day",)
    lookups = {"account": lambda code: Q(source__code=code) | Q(target__code=code)}
    search = ("subject_key",)
    listed_under = {Account: "account", Charge: "charge", Case: "subject_key"}
    menu = Menu(menus.MONEY, 30)

    @derived(_("amount as corrected"))
    @staticmethod
    def corrected_amount(entry: Entry) -> Decimal | None:
        original = original_of(entry)
        now = amount_now(original, entry.source.participant) if original else entry.amount
        return None if now == entry.amount else now
