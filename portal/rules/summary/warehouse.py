from collections.abc import Iterator

from portal.rules.summary.words import TERMS, Line, band, bare, listed, qualified, terms, until
from rulebook.schema import Rulebook
from rulebook.schema.liquid import Temperature
from rulebook.schema.weights import Band
from rulebook.text import Phrase, plain

COLLECTED = {
    "transport": Phrase(
        "The exchange collects transport through the member, on the way in and on the way out"
    ),
    "storage": Phrase("The exchange collects storage, and passes it on to the vault"),
}


def storage(book: Rulebook) -> Iterator[Line]:
    yield from _declaring(book)
    rules = book.warehouse
    for topic, deadlines in (
        (Phrase("Last intake day"), rules.intake),
        (Phrase("Valid through"), rules.validity),
    ):
        for deadline in deadlines:
            yield Line(topic, until(deadline.period, TERMS[deadline.runs_from]), deadline)
    for test in rules.inspection:
        yield Line(
            Phrase("Inspection"),
            Phrase("A designated inspector reports on: %(what)s", what=terms(test.covers)),
            test,
        )
        if test.lot_maximum:
            yield Line(Phrase("One inspection lot"), f"≤ {plain(test.lot_maximum)} {book.unit}", test)
        if test.lot_span_days:
            yield Line(
                Phrase("One inspection lot"),
                Phrase("Within %(days)s consecutive days", days=test.lot_span_days),
                test,
            )
    for rule, text in (
        (rules.absent_owner_accepts_results, Phrase("An owner who does not attend accepts the results")),
        (rules.yearly_inspection, Phrase("The exchange inspects the goods in store every year")),
    ):
        if rule:
            yield Line(Phrase("Inspection"), text, rule)
    if certificate := rules.certificate_validity:
        yield Line(
            Phrase("A certificate is valid through"), until(certificate.period, TERMS["report"]), certificate
        )
    if share := rules.opened_share:
        yield Line(Phrase("Opened for checking"), f"{plain(share.percent)}%", share)
    if slot := rules.slot:
        yield Line(Phrase("One slot holds"), f"≤ {plain(slot.maximum)} {book.unit}", slot)
    for rule, text in (
        (rules.indoors, Phrase("Indoors")),
        (rules.one_stack_a_warrant, Phrase("One stack a warrant")),
    ):
        if rule:
            yield Line(Phrase("Storage"), text, rule)
    yield from bare(
        (
            rules.answers_for_goods_in_store,
            Phrase("Storage"),
            Phrase("The warehouse answers for the goods from intake until they leave"),
        ),
        (
            rules.outbound_confirmation,
            Phrase("Outbound"),
            Phrase("The warehouse makes out a confirmation, and each side keeps a copy"),
        ),
    )


def _declaring(book: Rulebook) -> Iterator[Line]:
    rule, topic = book.declaration, Phrase("Declaration")
    text = Phrase("The exchange approves it before the goods come")
    yield Line(topic, text, rule)
    if rule.states:
        yield Line(Phrase("A declaration states"), terms(rule.states), rule)
    if rule.exchange_picks_warehouse:
        yield Line(topic, Phrase("The exchange picks the warehouse"), rule)
    if rule.minimum:
        yield Line(topic, f"≥ {plain(rule.minimum)} {book.unit}", rule)
    if rule.days_ahead:
        yield Line(topic, Phrase("At least %(days)s days before the goods come", days=rule.days_ahead), rule)
    yield Line(
        Phrase("The exchange decides by"),
        until(rule.decision.period, Phrase("the application")),
        rule.decision,
    )
    yield Line(Phrase("An approval lasts"), Phrase("%(days)s days", days=rule.approval.days), rule.approval)
    if deposit := rule.deposit:
        yield Line(
            Phrase("Declaration deposit"),
            Phrase("CNY %(rate)s/%(unit)s", rate=deposit.rate, unit=book.unit),
            deposit,
        )


def tanks(book: Rulebook) -> Iterator[Line]:
    if not (rules := book.liquid):
        return
    if rules.loss.kind == "fee":
        text = Phrase("%(rate)s‰ each way, paid by the owner as a fee", rate=rules.loss.per_mille)
    else:
        text = Phrase("%(rate)s‰ each way, borne by the owner in weight", rate=rules.loss.per_mille)
    yield Line(Phrase("Loss"), text, rules.loss)
    yield temperature(rules.temperature)
    yield Line(
        Phrase("Inspector"),
        Phrase("Chosen and paid by the seller on the way in, and the buyer on the way out"),
        rules.inspector_choice,
    )
    if precheck := rules.precheck:
        yield Line(
            Phrase("Tested before unloading"), listed(item.phrase for item in precheck.indicators), precheck
        )
    if least := rules.outbound_minimum:
        size = f"≥ {plain(least.quantity)} {book.unit}"
        yield Line(
            Phrase("Outbound"),
            qualified(size, Phrase("unless the warehouse agrees to less"))
            if least.warehouse_may_waive
            else size,
            least,
        )
    yield from bare(
        (
            rules.minimum_set_by_notice,
            Phrase("Least quantity"),
            Phrase("In and out, as the exchange's notice sets it"),
        ),
        (
            rules.sample_before_unloading,
            Phrase("Inspection"),
            Phrase("A warehouse that doubts a cargo may have a sample pass before unloading"),
        ),
        (
            rules.mixed_tank_samples,
            Phrase("Inspection"),
            Phrase("If the mixed tank fails, the samples of the cargo and the old stock say who answers"),
        ),
        (
            rules.outbound_inspection,
            Phrase("Outbound"),
            Phrase("The tank is sampled: A is tested, and B is sealed and kept"),
        ),
        (rules.one_producer_a_tank, Phrase("Storage"), Phrase("One producer a tank")),
        (
            rules.expired_goods_change_tank,
            Phrase("Storage"),
            Phrase("Expired goods move to a tank for spot goods"),
        ),
    )


def temperature(rule: Temperature) -> Line:
    allowed = band(Band(minimum=rule.minimum, maximum=rule.maximum), "°C")
    return Line(qualified(Phrase("Temperature"), terms(rule.directions)), allowed, rule)


def bullion(book: Rulebook) -> Iterator[Line]:
    if not (rules := book.bullion):
        return
    for bar in rules.bars:
        text = Phrase("Purity of at least %(percent)s%%", percent=bar.minimum_purity_percent)
        if bar.fine_tolerance:
            text = qualified(text, Phrase("fine weight within ±%(grams)s g", grams=bar.fine_tolerance))
        if bar.counts_as_nominal:
            text = qualified(text, Phrase("never lighter, and any excess is not counted"))
        yield Line(Phrase("Bar of %(grams)s g", grams=bar.nominal), text, bar)
    yield Line(
        Phrase("Vault and bars"), Phrase("Picked by the exchange"), rules.exchange_picks_vault_and_bars
    )
    yield Line(
        Phrase("Shipping day, at the latest"),
        until(rules.shipping_day.period, Phrase("the application")),
        rules.shipping_day,
    )
    yield Line(
        Phrase("Collect by"), until(rules.collection.period, Phrase("the shipping day")), rules.collection
    )
    yield from bare(
        (
            rules.fine_weight,
            Phrase("Weight that counts"),
            Phrase("Fine weight: the gross weight times the purity"),
        ),
        (
            rules.registered_depositors,
            Phrase("Who may deposit"),
            Phrase("Only those on file for the producer or the importing bank"),
        ),
        (
            rules.password_and_id,
            Phrase("Outbound"),
            Phrase("The collector gives the pickup password and shows an ID"),
        ),
        (
            rules.uncollected_turns_to_spot,
            Phrase("Outbound"),
            Phrase("Bars that are not collected in time turn to spot"),
        ),
        (
            rules.vat_invoice,
            Phrase("Invoice"),
            Phrase("The VAT invoice at pickup goes by delivery prices, last in first out"),
        ),
    )
    for fee in rules.fees_collected_by_exchange:
        yield Line(Phrase("Fees"), COLLECTED[fee.fee], fee)
