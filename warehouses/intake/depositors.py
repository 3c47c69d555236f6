"""The exchange's register of those who may bring bars to a vault, and who may own them."""

from collections.abc import Iterator

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.products import Origin
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, ReasonForm
from warehouses.brands.models import spelling
from warehouses.intake.models import Arrival, Depositor

depositors = Process(Depositor)


class DepositorForm(ActionForm):
    private = ("id_ending",)

    code = CodeField(label=_("Code"))
    name = forms.CharField(label=_("Name"), max_length=120)
    id_ending = forms.CharField(label=_("Last four characters of the ID"), min_length=4, max_length=4)
    company = forms.CharField(
        label=_("Producer or importing bank"),
        max_length=120,
        help_text=_("A producer's name as it stands in the brand register."),
    )
    origin = forms.ChoiceField(label=_("Brings"), choices=Origin, initial=Origin.DOMESTIC)


@depositors.start(
    _("Register a depositor"),
    done=_("Registered"),
    by=EXCHANGE,
    form=DepositorForm,
    remedy=put_right_by("strike-off"),
)
def register_depositor(
    actor: Actor, *, code: str, name: str, id_ending: str, company: str, origin: str = Origin.DOMESTIC
) -> Depositor:
    particulars = {"name": name, "id_ending": id_ending, "company": company, "origin": origin}
    depositor, is_new = Depositor.objects.get_or_create(code=code, defaults=particulars)
    if not is_new:
        raise Refusal(Phrase("The code %(code)s is taken.", code=code), field="code")
    return depositor


def _is_active(actor: Actor, depositor: Depositor) -> None:
    if not depositor.active:
        raise Refusal(Phrase("This depositor has been struck off."))


@depositors.action(
    _("Strike off"),
    done=_("Struck off"),
    by=EXCHANGE,
    check=_is_active,
    form=ReasonForm,
    danger=True,
    remedy=put_right_by("reinstate"),
)
def strike_off(actor: Actor, depositor: Depositor, *, reason: str) -> None:
    depositor.active = False


def _is_struck_off(actor: Actor, depositor: Depositor) -> None:
    if depositor.active:
        raise Refusal(Phrase("This depositor has not been struck off."))


@depositors.action(
    _("Reinstate"),
    done=_("Reinstated"),
    by=EXCHANGE,
    check=_is_struck_off,
    form=ReasonForm,
    remedy=put_right_by("strike-off"),
)
def reinstate(actor: Actor, depositor: Depositor, *, reason: str) -> None:
    depositor.active = True


def owner_problems(arrival: Arrival) -> Iterator[Problem]:
    rule = arrival.book.contract.bars_natural_persons
    if rule and arrival.owner.natural_person:
        message = Phrase("A natural person cannot deliver %(product)s.", product=arrival.product)
        yield Problem(message, citation=arrival.book.cite(rule))


def depositor_problems(arrival: Arrival) -> Iterator[Problem]:
    """Judged as the bars come in: striking a depositor off later does not undo what it brought."""
    book, depositor = arrival.book, arrival.depositor
    if book.bullion and not (depositor and depositor.active and depositor.origin == arrival.origin):
        message = Phrase(
            "A registered depositor must bring the bars: the producer's for domestic bars, "
            "the importing bank's for imported ones."
        )
        yield Problem(message, "depositor", book.cite(book.bullion.registered_depositors))


def producer_problem(arrival: Arrival, producer: str) -> Problem | None:
    book, depositor = arrival.book, arrival.depositor
    if not (book.bullion and depositor) or arrival.origin != Origin.DOMESTIC:
        return None
    if spelling(producer) == spelling(depositor.company):
        return None
    message = Phrase(
        "%(name)s is the depositor for %(company)s, and cannot bring the bars of “%(producer)s”.",
        name=depositor.name,
        company=depositor.company,
        producer=producer,
    )
    return Problem(message, citation=book.cite(book.bullion.registered_depositors))
