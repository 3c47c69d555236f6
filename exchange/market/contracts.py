from datetime import date, timedelta

from django import forms
from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.calendar.services import announce_calendar_change
from exchange.market.contract_files import read_contracts
from exchange.market.models import ListedContract, Price
from exchange.participants.access import EXCHANGE
from rulebook.calendar import Calendar
from rulebook.contracts import Contract, last_trading_day
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, importer
from toolkit.actions.process import Process
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor
from toolkit.files.progress import counted
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField

contracts = Process(ListedContract)
FURTHEST_MOVE = timedelta(days=20)


@importer(
    contracts,
    "contracts",
    _("Import contracts"),
    by=EXCHANGE,
    help=_("The exchange's contract list (ContractBaseInfo….dat), or a table of the same dates."),
)
def import_contracts(actor: Actor, name: str, content: bytes, tally: Tally) -> None:
    file = read_contracts(name, content)
    tally.skipped += file.skipped
    known = ListedContract.objects.in_bulk(field_name="code")
    for row in counted(file.rows):
        listed = known.get(row.contract) or ListedContract(
            code=row.contract, product=row.contract[:-4].upper()
        )
        tally.save(
            listed,
            listed_on=row.listed_on or listed.listed_on,
            listed_last_trading_day=row.last_trading_day,
            listed_first_delivery_day=row.first_delivery_day,
            listed_last_delivery_day=row.last_delivery_day,
        )


class MoveForm(ActionForm):
    contract = forms.CharField(label=_("Contract"), max_length=8, help_text=_("Such as cu2702."))
    day = DayField(label=_("New last trading day"))
    notice = NoteField(label=_("Notice"), help_text=_("The exchange's notice that moves it."))


@contracts.start(
    _("Move a last trading day"),
    name="move",
    done=_("Last trading day moved"),
    by=EXCHANGE,
    form=MoveForm,
    help=_("Its delivery days follow, and open deadlines are worked out again."),
    remedy=DO_IT_AGAIN,
)
def move_last_trading_day(actor: Actor, *, contract: str, day: date, notice: str) -> ListedContract:
    parsed = Contract.parse(contract)
    usual = last_trading_day(parsed, Calendar())
    if abs(day - usual.value) > FURTHEST_MOVE:
        message = Phrase(
            "%(day)s is more than %(limit)s days from the usual day, %(usual)s.",
            day=day,
            limit=FURTHEST_MOVE.days,
            usual=usual.value,
        )
        raise Refusal(message, field="day", citation=usual.citation)
    if not calendar().is_trading_day(day):
        raise Refusal(Phrase("%(day)s is not a trading day.", day=day), field="day", citation=usual.citation)
    before = calendar()
    _require_borne_out(actor, parsed, last_trading_day(parsed, before).value, day)
    listed, _created = ListedContract.objects.update_or_create(
        code=parsed.code, defaults={"product": parsed.product, "moved_to": day}
    )
    announce_calendar_change(actor, before)
    return listed


def _require_borne_out(actor: Actor, contract: Contract, old: date, new: date) -> None:
    """A day gone by is changed only to match the prices, as when a notice is entered late."""
    priced = Price.objects.filter(contract=contract.code).aggregate(day=Max("day"))["day"] or date.min
    if new < priced:
        message = Phrase("%(contract)s still traded on %(day)s.", contract=contract, day=priced)
    elif new < actor.day and new != priced:
        message = Phrase(
            "%(day)s has passed, and the prices of %(contract)s do not end on it.", day=new, contract=contract
        )
    elif old < actor.day and priced <= old and new not in (old, priced):
        message = Phrase("%(contract)s stopped trading on %(day)s.", contract=contract, day=old)
    else:
        return
    raise Refusal(message, field="day")
