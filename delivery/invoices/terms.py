"""Exchange staff publish and withdraw invoice terms, and invoices follow a correction of theirs."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from delivery.handover.models import Settlement
from delivery.invoices import lateness, margin
from delivery.invoices.models import Invoice
from delivery.invoices.noticed import InvoiceTerms
from delivery.invoices.services import State, invoices
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from exchange.products import ProductField
from rulebook import invoices as rules
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NumberField, ReasonForm
from toolkit.timeline import record
from warehouses.tariffs.services import IN_FORCE_UNTIL_WITHDRAWN, REPLACED

notices = Process(InvoiceTerms, **IN_FORCE_UNTIL_WITHDRAWN)
STEPS = ("given_to", "working_days")
MARGIN = ("margin_percent", "margin_days")
FEE = ("fee_from", "fee_per_mille", "never_after")
HIGHER_FEE = ("higher_fee_from", "higher_fee_per_mille")
LATE = (*FEE, *HIGHER_FEE, "penalty_percent")
FURTHEST_AHEAD = 366 * DAY


def _days(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.Field:
    return forms.IntegerField(label=label, help_text=help_text, required=False, min_value=1, max_value=365)


def _rate(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.Field:
    limits = {"min_value": Decimal("0.01"), "max_value": 100, "decimal_places": 2}
    return NumberField(label=label, help_text=help_text, required=False, **limits)


class TermsForm(ActionForm):
    product = ProductField()
    kind = forms.ChoiceField(label=_("Kind"), choices=Settlement.Kind.choices)
    effective_from = DayField(label=_("Effective from"))
    reference = forms.CharField(label=_("Published in"), max_length=120)
    given_to = forms.ChoiceField(
        label=_("Given to"), choices=[("", "—"), *InvoiceTerms.GivenTo.choices], required=False
    )
    working_days = _days(
        _("Working days to give it"), _("From the last trading day, or from the day an EFP is settled.")
    )
    margin_percent = _rate(_("Margin (%)"))
    margin_days = _days(_("Working days before margin is held"))
    fee_from = _days(_("Late fee from day"), _("In calendar days late. Blank for no late charges."))
    fee_per_mille = _rate(_("Late fee (‰ a day)"))
    higher_fee_from = _days(_("Higher fee from day"))
    higher_fee_per_mille = _rate(_("Higher fee (‰ a day)"))
    never_after = _days(_("Counts as never given after day"))
    penalty_percent = _rate(_("Penalty (%)"), _("Of the payment. Blank for the VAT in it."))


@notices.start(
    _("Set invoice terms"),
    done=_("Invoice terms set"),
    by=EXCHANGE,
    form=TermsForm,
    help=_(
        "For what the product's rulebook leaves out. Terms from the same day replace the earlier ones, "
        "and invoices that are tracked follow them."
    ),
    remedy=put_right_by("withdraw", "new"),
)
def set_invoice_terms(
    actor: Actor, *, product: str, kind: str, effective_from: date, reference: str, **figures: Any
) -> InvoiceTerms:
    same = {"product": product, "kind": kind, "effective_from": effective_from}
    terms = InvoiceTerms(**same, **figures, reference=reference, entered_on=actor.day)
    refuse_if_any([*_slips(terms), *_problems(terms)])
    replaced = list(InvoiceTerms.known().filter(**same))
    terms.save()
    for earlier in replaced:
        withdraw_invoice_terms(actor, earlier, reason=REPLACED)
    _follow(actor, terms)
    return terms


def _slips(terms: InvoiceTerms) -> Iterator[Problem]:
    for name in ("margin_percent", "penalty_percent"):
        if (percent := getattr(terms, name)) and not 1 <= percent < 100:
            message = Phrase("The figure is a percentage, at least 1 and under 100. Write 9 for 9%%.")
            yield Problem(message, name)
    if terms.effective_from > terms.entered_on + FURTHEST_AHEAD:
        yield Problem(Phrase("That is more than a year ahead. Check the year."), "effective_from")


def _problems(terms: InvoiceTerms) -> Iterator[Problem]:
    book = rulebook_for(terms.product, terms.effective_from)
    own = rules.invoice_rule(book, terms.kind)
    given = [name for name in (*STEPS, *MARGIN, *LATE) if getattr(terms, name)]
    settled = () if own is None else (*STEPS, *MARGIN, *(LATE if own.late else ()))
    if (clashing := [name for name in given if name in settled]) or (own and own.late):
        message = Phrase("The rulebook of %(product)s settles this.", product=terms.product)
        yield from (Problem(message, name, book.cite(own)) for name in clashing or ["product"])
        return
    needed = [*(FEE if own else STEPS)]
    for any_of, all_of in ((MARGIN, MARGIN), (LATE, FEE), (HIGHER_FEE, HIGHER_FEE)):
        needed += all_of if set(any_of) & set(given) else ()
    if missing := [name for name in dict.fromkeys(needed) if name not in given]:
        yield from (Problem(Phrase("These terms need this too."), name) for name in missing)
    elif terms.fee_from and terms.never_after:
        if terms.higher_fee_from and terms.higher_fee_from <= terms.fee_from:
            yield Problem(Phrase("The higher fee starts after the first."), "higher_fee_from")
        if terms.never_after < (terms.higher_fee_from or terms.fee_from):
            yield Problem(Phrase("It cannot come before a fee starts."), "never_after")


@notices.action(
    _("Withdraw"),
    name="withdraw",
    done=_("Withdrawn"),
    by=EXCHANGE,
    states=(InvoiceTerms.State.PUBLISHED,),
    form=ReasonForm,
    danger=True,
    help=_("For a mistake: the figure counts as never published. To change one, set a new one."),
    remedy=put_right_by("new"),
)
def withdraw_invoice_terms(actor: Actor, terms: InvoiceTerms, *, reason: str | Phrase) -> None:
    terms.state, terms.withdrawn_on = InvoiceTerms.State.WITHDRAWN, actor.day
    terms.save(update_fields=["state", "withdrawn_on"])
    _follow(actor, terms)


def _follow(actor: Actor, changed: InvoiceTerms) -> None:
    """A sale that had no invoice tracked gets none, and an invoice keeps its receiver."""
    reached = Invoice.objects.filter(
        product=changed.product,
        kind=changed.kind,
        opened_on__gte=changed.effective_from,
    )
    for found in reached.order_by("pk"):
        terms = InvoiceTerms.in_force(found.product, found.kind, found.opened_on)
        if terms != (None if found.state == State.UNTRACKED else found.terms):
            with invoices.changing(actor, found) as invoice:
                _put_under(actor, invoice, terms)


def _put_under(actor: Actor, invoice: Invoice, terms: InvoiceTerms | None) -> None:
    never = invoice.state == State.NEVER_GIVEN
    ran_out = never and invoice.rule.late
    if terms or rules.invoice_rule(rulebook_for(invoice.product, invoice.opened_on), invoice.kind):
        invoice.terms = terms
        if ran_out or invoice.state == State.UNTRACKED or (never and invoice.rule.late):
            invoice.state = State.SENT if invoice.given_on else State.AWAITED
        margin.restate(actor, invoice)
        if (day := margin.margin_day(invoice)) and day.value >= actor.day and invoice.rule.margin:
            margin.give_back(actor, invoice)
            invoice.margin = None
        text = Phrase("Its terms were corrected. The invoice is due on %(day)s.", day=invoice.due_on)
    else:
        invoice.state = State.UNTRACKED
        margin.give_back(actor, invoice)
        text = Phrase("Its terms were withdrawn")
    lateness.assess(actor, invoice)
    record(actor, invoice, text)
    notify([invoice.seller_id, invoice.member_id, invoice.buyer_id], invoice, text)
