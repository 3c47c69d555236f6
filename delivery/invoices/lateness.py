"""What a late invoice costs, worked out afresh from its facts and posted as the difference."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from delivery.invoices.models import Invoice
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, charge_kind
from exchange.notices.services import notify
from rulebook import invoices as rules
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.timeline import record
from warehouses.tariffs.rates import vat_rate

LATE_FEE = charge_kind("invoice_late_fee", _("Late fee on an invoice"))
PENALTY = charge_kind("invoice_penalty", _("Penalty for giving no invoice"))


def days_late(actor: Actor, invoice: Invoice) -> int:
    return max(0, ((invoice.given_on or actor.day) - invoice.due_on).days)


def assess(actor: Actor, invoice: Invoice) -> None:
    rule = rules.late_rule(invoice.book, invoice.kind)
    if rule is None:
        return
    late = days_late(actor, invoice)
    never = rules.counts_as_never_given(invoice.book, invoice.kind, late)
    if never and invoice.state != Invoice.State.NEVER_GIVEN:
        invoice.state = Invoice.State.NEVER_GIVEN
        text = Phrase("More than %(days)s days late: it counts as never given.", days=rule.bands[-1].to_days)
        record(actor, invoice, text)
        notify([invoice.seller_id, invoice.member_id, invoice.receiver_id], invoice, text)
    try:
        vat = vat_rate(invoice.product, invoice.opened_on) if never and rule.penalty == "vat" else None
    except Refusal:
        invoice.awaits_vat_rate = True
        return
    owed = rules.late_charge(invoice.book, invoice.kind, invoice.payment, late, vat)
    assert owed
    invoice.late_charge, invoice.awaits_vat_rate = owed if late else None, False
    nothing = replace(owed, value=ZERO, formula=Phrase("The late fee and the penalty replace each other"))
    amounts = {LATE_FEE: nothing, PENALTY: owed} if never else {LATE_FEE: owed, PENALTY: nothing}
    set_charges(
        actor, (Owed(invoice, kind, invoice.payer, invoice.payee, one) for kind, one in amounts.items())
    )
