"""What warrants do not state, who can supply it, and telling them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from exchange.notices.models import Notice
from exchange.notices.services import notice, send
from exchange.participants.models import Participant, the_exchange
from receipts.particulars.contents import Contents, contents_of, counted_on_leaving
from receipts.particulars.items import Item
from receipts.particulars.models import Particulars
from receipts.particulars.recorded import particulars_of
from receipts.particulars.storage_rates import StorageRates
from receipts.particulars.wording import listed
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.db.records import Record
from toolkit.scope import remembered
from toolkit.wording import as_phrase
from warehouses.facilities.models import Facility

KEEPER, DEPOSITOR, EXCHANGE = "keeper", "depositor", "exchange"


@dataclass(frozen=True)
class Known:
    """What is on record about one warrant."""

    warrant: Warrant
    stated: Particulars
    contents: Contents
    rate_now: Decimal | None
    count_shipped: int | None = None

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.warrant.product, self.warrant.issued_on)

    @property
    def at_a_factory(self) -> bool:
        return self.warrant.facility.kind == Facility.Kind.FACTORY

    @property
    def packaging(self) -> str:
        return self.contents.packaging(self.stated.packaging)

    @property
    def piece_count(self) -> int | None:
        return self.contents.count or self.stated.piece_count or self.count_shipped

    @property
    def needs_a_count(self) -> bool:
        """A factory sets no goods aside, so it has nothing to count, unless its rulebook insists."""
        return not self.book.liquid and (not self.at_a_factory or bool(self.book.goods.states_piece_count))

    def gaps(self) -> dict[Item, str]:
        """Each with the party that can fill it."""
        warrant, stated, in_bulk = self.warrant, self.stated, self.book.liquid is not None
        known = (
            (Item.SEAL, KEEPER, stated.seal_id),
            (Item.DEPOSITOR, KEEPER, stated.depositor_name),
            (Item.ADDRESS, DEPOSITOR if stated.depositor_id else KEEPER, stated.depositor_address),
            (Item.QUALITY, KEEPER, warrant.grade),
            (Item.PACKAGING, KEEPER, in_bulk or self.packaging),
            (Item.PIECE_COUNT, KEEPER, self.piece_count or not self.needs_a_count),
            (Item.MARKS, KEEPER, in_bulk or self.contents.count or stated.marks or warrant.brand),
            (Item.PLACE, EXCHANGE, stated.facility_address or warrant.facility.address),
            (Item.FEE, EXCHANGE, (stated.storage_rate, self.rate_now) != (None, None)),
            (Item.ISSUED_BY, KEEPER, stated.issued_by),
            (Item.ISSUED_AT, KEEPER, stated.issued_at),
        )
        return {item: party for item, party, is_known in known if not is_known}


def known_of(warrants: Sequence[Warrant], day: date) -> list[Known]:
    contents, rates = contents_of(one.pk for one in warrants), StorageRates(warrants, day)
    shipped = counted_on_leaving(warrants)
    return [
        Known(warrant, stated, contents[warrant.pk], rates.of(warrant), shipped.get(warrant.pk))
        for warrant, stated in zip(warrants, particulars_of(warrants), strict=True)
    ]


def tell_of_gaps(warrants: Sequence[Warrant], day: date, issue: Record | None = None) -> None:
    """The keeper hears of each issue or import. What one entry would mend is said once a month."""
    of_keepers: dict[Facility, set[Item]] = defaultdict(set)
    of_others: dict[tuple[Item, int, str, int | None], Known] = {}
    for one in known_of(warrants, day):
        for item, party in one.gaps().items():
            if party == KEEPER:
                of_keepers[one.warrant.facility].add(item)
            else:
                of_others[item, one.warrant.facility_id, one.warrant.product, one.stated.depositor_id] = one
    send(
        [
            *(_to_keeper(facility, items, day, issue) for facility, items in of_keepers.items()),
            *(_to_other(item, one, day) for (item, *_terms), one in of_others.items()),
        ]
    )


def _to_keeper(facility: Facility, items: set[Item], day: date, issue: Record | None) -> Notice:
    names = listed(as_phrase(item.label) for item in Item if item in items)
    if issue:
        text = Phrase(
            "These warrants lack particulars that the law requires: %(items)s. Please supply them.",
            items=names,
        )
        return notice(facility.operator_id, issue, text)
    text = Phrase(
        "Warrants that were moved in lack particulars that the law requires: %(items)s. Please supply them.",
        items=names,
    )
    return notice(facility.operator_id, facility, text, once=f"{day} {' '.join(sorted(items))}")


def _to_other(item: Item, one: Known, day: date) -> Notice:
    facility, product, once = one.warrant.facility, one.warrant.product, f"{item} {day:%Y-%m}"
    if item == Item.ADDRESS:
        depositor = Participant.objects.get(pk=one.stated.depositor_id or 0)
        text = Phrase("A warrant must state its depositor's address, and none is on record. Please set it.")
        return notice(depositor.pk, depositor, text, once=once)
    if item == Item.PLACE:
        text = Phrase("Warrants cannot state their place of storage: this facility has no address on record.")
        return notice(remembered(the_exchange).pk, facility, text, once=once)
    text = Phrase(
        "Warrants of %(product)s at this facility cannot state their storage fee: no tariff is set.",
        product=product,
    )
    return notice(remembered(the_exchange).pk, facility, text, once=f"{once} {product}")
