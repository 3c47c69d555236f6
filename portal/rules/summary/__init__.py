"""A product's rules in sentences, each with the rule that it words."""

from portal.rules.summary import factory, goods, settlement, trading, warehouse
from portal.rules.summary.words import Line
from rulebook.schema import Rulebook
from rulebook.text import Phrase

SECTIONS = (
    (Phrase("The contract"), trading.contract),
    (Phrase("Warrants and weights"), goods.weights),
    (Phrase("The goods"), goods.quality),
    (Phrase("At a warehouse"), warehouse.storage),
    (Phrase("Goods in tanks"), warehouse.tanks),
    (Phrase("Bullion"), warehouse.bullion),
    (Phrase("At a factory"), factory.pickups),
    (Phrase("Payment and invoices"), settlement.money),
    (Phrase("Objections"), settlement.objections),
    (Phrase("Margins and limits"), trading.risk),
)


def sections_of(book: Rulebook) -> list[tuple[Phrase, list[Line]]]:
    return [(title, lines) for title, describe in SECTIONS if (lines := list(describe(book)))]
