"""What a late invoice costs, worked out afresh from its facts and posted as the difference."""

from dataclasses import replace
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from delivery.invoices.models import Invoice
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, Charge, charge_kind
from exchange.notices.services import notify
from rulebook import invoices as rules
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.timeline import record
from warehouses.tariffs.rates import vat_rate

LATE_FEE = charge_kind("invoice_late_fee", _("Late fee on an invoice"))
PENALTY = charge_kind("invoice_penalty", _("Penalty for giving no invoice"))


def days_late(actor: Actor, invoice: Invoice) -> int:
    if invoice.awaits_details:
        return 0
    return max(0, ((invoice.given_on or actor.day) - invoice.due_on).days)


def late_charges(invoice: Invoice) -> QuerySet[Charge]:
    return Charge.objects.filter(**about(invoice), kind__in=(LATE_FEE, PENALTY))


def unpaid(invoice: Invoice) -> QuerySet[Charge]:
    return late_charges(invoice).filter(state=Charge.State.UNPAID)


def assess(actor: Actor, invoice: Invoice) -> None:
    book = invoice.book
    rule = rules.late_rule(book, invoice.kind)
    if rule is None or invoice.state == Invoice.State.UNTRACKED:
        if invoice.late_charge:
            _post(actor, invoice, Working(ZERO, Phrase("Its terms were withdrawn")), never=False)
        invoice.late_charge, invoice.awaits_vat_rate = None, False
        return
    late = days_late(actor, invoice)
    never = rules.counts_as_never_given(book, invoice.kind, late)
    if never and invoice.state != Invoice.State.NEVER_GIVEN:
        invoice.state = Invoice.State.NEVER_GIVEN
        text = Phrase("More than %(days)s days late: it counts as never given.", days=rule.bands[-1].to_days)
        record(actor, invoice, text)
        notify([invoice.seller_id, invoice.member_id, invoice.receiver_id], invoice, text)
    owed: Working[Decimal] | None
    if invoice.agreed_charge is not None and late >= rule.bands[0].from_days:
        formula, citation = Phrase("As the two sides agreed"), book.cite(invoice.rule.agreed_charges)
        owed = Working(invoice.agreed_charge, formula, ((Phrase("Days late"), late),), citation)
    else:
        try:
            vat = vat_rate(invoice.product, invoice.opened_on) if never and rule.penalty == "vat" else None
        except Refusal:
            invoice.awaits_vat_rate = True
            return
        owed = rules.late_charge(book, invoice.kind, invoice.payment, late, vat)
    assert owed
    owed = invoice.naming_the_notice(owed)
    invoice.late_charge, invoice.awaits_vat_rate = owed if late else None, False
    _post(actor, invoice, owed, never=never)


def _post(actor: Actor, invoice: Invoice, owed: Working[Decimal], *, never: bool) -> None:
    nothing = replace(owed, value=ZERO, formula=Phrase("The late fee and the penalty replace each other"))
    amounts = {LATE_FEE: nothing, PENALTY: owed} if never else {LATE_FEE: owed, PENALTY: nothing}
    set_charges(
        actor, (Owed(invoice, kind, invoice.payer, invoice.payee, one) for kind, one in amounts.items())
    )
