"""Odd lots of lead closed out, made-up invoice terms for tin, and an EFP of bitumen without warrants."""

from decimal import Decimal

from delivery.deliveries.committing import commit, propose
from delivery.efp import of_documents
from delivery.invoices.terms import set_invoice_terms
from exchange.calendar.current import calendar
from portal.demo.cast import Cast, party_of
from portal.demo.stories.deliveries import open_from
from portal.demo.stories.script import Script
from portal.demo.stories.tariffs import MADE_UP
from rulebook.contracts import delivery_days, nearest_contract
from toolkit import clock


def odd_lots_are_closed_out(cast: Cast) -> Script:
    yield 58
    today = clock.today() + 58 * clock.DAY
    lead = nearest_contract("PB", today - 55 * clock.DAY, calendar())
    yield (today - delivery_days(lead, calendar()).value[-1]).days
    delivery = open_from(cast.exchange, lead, {"C001": -2, "C002": 2})
    propose(cast.exchange, delivery)
    commit(cast.exchange, delivery.proposals.get())


def terms_by_notice(cast: Cast) -> Script:
    yield 0
    set_invoice_terms(
        cast.exchange,
        product="SN",
        kind="delivery",
        effective_from=clock.today(),
        reference=MADE_UP,
        given_to="exchange",
        working_days=6,
        margin_percent=Decimal(12),
        margin_days=3,
    )
    of_documents.apply(
        cast.owner,
        buyer=party_of(cast.owner2),
        contract=nearest_contract("BU", clock.today() + 45 * clock.DAY, calendar()).code,
        lots=20,
        price=Decimal(3500),
        goods="示例道路石油沥青",
        documents="示例提货单001号",
    )


STORIES = (odd_lots_are_closed_out, terms_by_notice)
