from collections.abc import Iterator

from portal.rules.labels import CHOICES, OBJECTIONS
from portal.rules.summary.words import TERMS, Line, qualified, terms, until
from rulebook.schema import Rulebook
from rulebook.schema.settlement import InvoiceRule
from rulebook.text import Phrase, plain


def money(book: Rulebook) -> Iterator[Line]:
    rules = book.settlement
    text = Phrase(
        "The side in default pays the other %(penalty)s%%. If both default, each is fined %(fine)s%%",
        penalty=rules.default.penalty_percent,
        fine=rules.default.mutual_fine_percent,
    )
    yield Line(Phrase("Default in delivery"), text, rules.default)
    text = Phrase(
        "%(days)s trading days before the last trading day", days=rules.efp_close.trading_days_before_last
    )
    yield Line(Phrase("Last day for an EFP"), text, rules.efp_close)
    out = rules.natural_persons_out
    text = Phrase("%(days)s trading days before the last trading day", days=out.trading_days_before_last)
    yield Line(Phrase("Natural persons must be out by"), text, out)
    if tender := rules.tender_by:
        yield Line(
            Phrase("Delivery"),
            Phrase("Sellers tender their warrants by %(hour)s:00", hour=tender.hour),
            tender,
        )
    if rule := rules.payment_without_premium:
        yield Line(Phrase("Payment"), Phrase("The payment carries no premium"), rule)
    if rule := rules.ordinary_invoices:
        yield Line(Phrase("Invoice"), Phrase("Ordinary invoice"), rule)
    if rule := rules.efp_of_documents:
        yield Line(Phrase("EFP"), Phrase("Also of like goods, against other delivery documents"), rule)
    if swap := rules.efp_exchange:
        yield Line(
            Phrase("An EFP is settled by"),
            qualified(until(swap.period, Phrase("the application")), f"{swap.hour}:00"),
            swap,
        )
    if bonded := rules.bonded:
        if bonded.kind == "net_of_taxes":
            text = Phrase("The tax-paid price and premium, with their taxes taken out")
        else:
            text = Phrase("The price as it is, with no premium")
        yield Line(Phrase("Bonded price"), text, bonded)
    if rule := rules.efp_bonded_price:
        text = Phrase("In an EFP, from the settlement price of the trading day before the application")
        yield Line(Phrase("Bonded price"), text, rule)
    for invoice in rules.invoices:
        yield from _invoice(invoice)


def _invoice(rule: InvoiceRule) -> Iterator[Line]:
    occasion = CHOICES["occasion"][rule.occasion]
    start = TERMS["exchange_of_warrants"] if rule.occasion == "efp" else Phrase("the last trading day")
    text = Phrase("To %(party)s, by %(day)s", party=TERMS[rule.given_to], day=until(rule.period, start))
    yield Line(qualified(Phrase("Invoice"), occasion), text, rule)
    if margin := rule.margin:
        text = Phrase(
            "At least %(percent)s%% is held until the invoice is in", percent=margin.minimum_percent
        )
        yield Line(qualified(Phrase("Invoice margin"), occasion), text, margin)
    if held := rule.trading_margin:
        text = Phrase("The seller's trading margin is held until the invoice is in")
        yield Line(qualified(Phrase("Invoice margin"), occasion), text, held)
    if release := rule.release:
        text = Phrase("Released that day for an invoice in by %(hour)s:00, else the next", hour=release.hour)
        yield Line(qualified(Phrase("Invoice margin"), occasion), text, release)
    for topic, step, since in (
        (Phrase("The buyer's details"), rule.buyers_details, start),
        (Phrase("Confirm the invoice"), rule.confirmation, Phrase("its receipt")),
        (Phrase("The exchange's invoice to the buyer"), rule.onward, Phrase("its receipt")),
    ):
        if step:
            yield Line(qualified(topic, occasion), until(step.period, since), step)
    if agreed := rule.agreed_charges:
        text = Phrase("Collected once both sides confirm it, unless they agree otherwise")
        yield Line(qualified(Phrase("Late invoice"), occasion), text, agreed)
    if late := rule.late:
        topic = qualified(Phrase("Late invoice"), occasion)
        for one in late.bands:
            text = Phrase(
                "%(first)s to %(last)s days late: %(rate)s‰ of the payment a day",
                first=one.from_days,
                last=one.to_days,
                rate=one.per_mille,
            )
            yield Line(topic, text, late)
        penalty = f"{plain(late.penalty_percent)}%" if late.penalty_percent else Phrase("the VAT")
        yield Line(
            topic, Phrase("Any later counts as never given. The penalty: %(penalty)s", penalty=penalty), late
        )


def objections(book: Rulebook) -> Iterator[Line]:
    for rule in book.objections:
        text = Phrase(
            "On %(grounds)s, by %(day)s. It goes to %(party)s",
            grounds=terms(rule.grounds),
            day=until(rule.period, TERMS[rule.starts]),
            party=TERMS[rule.decided_by],
        )
        yield Line(
            OBJECTIONS[rule.kind],
            qualified(text, Phrase("with an inspector's report")) if rule.needs_report else text,
            rule,
        )
        if barred := rule.not_after_negotiated_pickup:
            yield Line(OBJECTIONS[rule.kind], Phrase("Not after a negotiated pickup"), barred)
    if complaint := book.complaint:
        text = Phrase("On %(grounds)s. Put right with help, without a ruling", grounds=terms(complaint.about))
        yield Line(Phrase("Complaint"), text, complaint)
