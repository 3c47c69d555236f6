"""A warrant's particulars in words, for its page, its paper and the API."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from receipts.particulars.gaps import DEPOSITOR, EXCHANGE, KEEPER, Known, known_of
from receipts.particulars.items import Item
from receipts.particulars.wording import Words, listed
from receipts.warrants.models import Damage, State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook, for_origin
from rulebook.text import Phrase
from toolkit.forms.selection import name_some
from toolkit.wording import as_phrase
from warehouses.insurance.cover import policies_of
from warehouses.pieces.models import Piece

MOST_NAMED = 6
MISSING = {
    KEEPER: Phrase("Not recorded. The keeper is to supply it."),
    DEPOSITOR: Phrase("Not recorded. The depositor is to supply it."),
    EXCHANGE: Phrase("Not recorded. The exchange is to supply it."),
}
PARTLY_MISSING = {
    Item.QUALITY: Phrase("No grade is recorded. The keeper is to supply it."),
    Item.PLACE: Phrase("No address is recorded. The exchange is to supply it."),
}


@dataclass(frozen=True)
class Line:
    item: Item
    value: Words
    """As it was at issue, for whatever can change without the goods changing."""
    now: Words
    """Empty unless it differs."""
    missing_from: str

    @property
    def gap(self) -> Words:
        return self.missing_from and PARTLY_MISSING.get(self.item, MISSING[self.missing_from])


class Statement:
    def __init__(self, warrant: Warrant, day: date) -> None:
        [self.known] = known_of([warrant], day)
        self.warrant, self.stated, self.day = warrant, self.known.stated, day

    def lines(self) -> list[Line]:
        warrant, stated, facility = self.warrant, self.stated, self.warrant.facility
        at_issue: dict[Item, Words] = {
            Item.KEEPER: stated.keeper_name,
            Item.SEAL: stated.seal.number if stated.seal else "",
            Item.DEPOSITOR: stated.depositor_name,
            Item.ADDRESS: stated.depositor_address,
            Item.KIND: self._kind(),
            Item.QUANTITY: self._quantity(),
            Item.QUALITY: listed(self._quality()),
            Item.PACKAGING: Phrase("In bulk") if self.known.book.liquid else self.known.packaging,
            Item.PIECE_COUNT: self._piece_count(),
            Item.MARKS: listed(self._marks()),
            Item.LOSS: listed(_loss_standard(self.known, self.known.book)),
            Item.PLACE: self._place(stated.facility_name, self._address_at_issue()),
            Item.PERIOD: self._period(),
            Item.FEE: self._fee(stated.storage_rate),
            Item.INSURANCE: self._insurance(),
            Item.ISSUED_BY: stated.issued_by,
            Item.ISSUED_AT: stated.issued_at,
            Item.ISSUED_ON: warrant.issued_on.isoformat(),
        }
        # The depositor's later name and address are no business of those who hold the warrant after it.
        now: dict[Item, Words] = {
            Item.KEEPER: facility.operator.name,
            Item.LOSS: self._loss_standard_now(),
            Item.PLACE: self._place(facility.name, facility.address),
            Item.FEE: self._fee(self.known.rate_now),
        }
        if stated.seal and stated.seal.retired_on:
            now[Item.SEAL] = Phrase("Out of use since %(day)s", day=stated.seal.retired_on)
        changed = {item: words for item, words in now.items() if words != at_issue[item]}
        if warrant.state == State.CANCELLED:
            changed = {}
        gaps = self.known.gaps()
        return [Line(item, at_issue[item], changed.get(item, ""), gaps.get(item, "")) for item in Item]

    def _kind(self) -> Words:
        warrant = self.warrant
        origin = as_phrase(warrant.get_origin_display())
        made_by = warrant.producer and Phrase("made by %(producer)s", producer=warrant.producer)
        dated = warrant.goods_date and Phrase("goods date %(day)s", day=warrant.goods_date)
        name = Phrase("%(name)s (%(code)s)", name=self.known.book.phrase, code=warrant.product)
        return listed([name, origin, Phrase("Bonded") if warrant.bonded else "", made_by, dated or ""])

    def _quantity(self) -> Phrase:
        warrant = self.warrant
        figures = {"quantity": warrant.quantity, "unit": warrant.unit}
        if self.known.at_a_factory:
            return Phrase("%(quantity)s %(unit)s", **figures)
        return Phrase(
            "%(quantity)s %(unit)s; actual weight %(weight)s %(unit)s", weight=warrant.weight, **figures
        )

    def _quality(self) -> Iterator[Words]:
        warrant = self.warrant
        if warrant.damage == Damage.SPOILED:
            yield as_phrase(Damage.SPOILED.label)
        yield warrant.grade
        yield warrant.size
        if standards := self.known.book.goods.standards:
            yield Phrase("deliverable standard %(names)s", names=" / ".join(standards.names))
        if warrant.certified_on:
            yield Phrase("inspector's report of %(day)s", day=warrant.certified_on)

    def _piece_count(self) -> Words:
        known = self.known
        if known.book.liquid:
            return Phrase("None: goods in bulk")
        if known.piece_count and known.book.goods.states_piece_count:
            return Phrase("Rolls: %(count)s", count=known.piece_count)
        if known.piece_count:
            return str(known.piece_count)
        return "" if known.needs_a_count else Phrase("Counted when the factory ships")

    def _marks(self) -> Iterator[Words]:
        yield self.stated.marks
        if self.warrant.brand:
            yield Phrase("brand %(brand)s", brand=self.warrant.brand)
        elif self.known.book.liquid:
            yield Phrase("None: goods in bulk")
        pieces = list(
            Piece.objects.filter(warrants__warrant=self.warrant).order_by("pk").values("number", "batch")
        )
        if batches := list(dict.fromkeys(piece["batch"] for piece in pieces if piece["batch"])):
            yield Phrase("batches %(names)s", names=name_some(batches, MOST_NAMED))
        if numbers := list(dict.fromkeys(piece["number"] for piece in pieces)):
            yield Phrase("piece numbers %(names)s", names=name_some(numbers, MOST_NAMED))

    def _loss_standard_now(self) -> Words:
        """A new version of the rulebook is news only if it changes these figures."""
        then, now = self.known.book, rulebook_for(self.warrant.product, self.day)
        is_same = list(_allowances(self.known, then)) == list(_allowances(self.known, now))
        return listed(_loss_standard(self.known, then if is_same else now))

    def _address_at_issue(self) -> str:
        """A facility does not move, so an address entered later was its address then too."""
        stated, facility = self.stated, self.warrant.facility
        return stated.facility_address or (facility.address if stated.facility_id == facility.pk else "")

    def _place(self, name: str, address: str) -> Words:
        is_here = name == self.warrant.facility.name or self.stated.facility_id == self.warrant.facility_id
        slot = self.warrant.slot and is_here and Phrase("slot or tank %(slot)s", slot=self.warrant.slot)
        site = self.warrant.issue and self.warrant.issue.site
        return listed([name, address, slot or "", Phrase("pickup site %(site)s", site=site) if site else ""])

    def _period(self) -> Phrase:
        first, last = self.warrant.issued_on, self.warrant.valid_through
        if self.warrant.damage and self.warrant.state != State.LIVE:
            return Phrase(
                "From %(first)s until the goods are taken out; no longer valid for delivery", first=first
            )
        if last is None:
            return Phrase("From %(first)s until the goods are taken out, with no fixed end", first=first)
        return Phrase(
            "From %(first)s until the goods are taken out; valid for delivery through %(last)s",
            first=first,
            last=last,
        )

    def _fee(self, rate: Decimal | None) -> Words:
        return (
            "" if rate is None else Phrase("%(rate)s CNY/%(unit)s a day", rate=rate, unit=self.warrant.unit)
        )

    def _insurance(self) -> Words:
        """Today's, since a holder relies on the cover that there is and policies are renewed."""
        policies = [
            Phrase(
                "%(insurer)s, %(amount)s CNY for all goods under the policy, %(first)s to %(last)s",
                insurer=policy.insurer,
                amount=f"{policy.amount:,.2f}",
                first=policy.starts_on,
                last=policy.ends_on,
            )
            for policy in policies_of(self.warrant.facility, self.warrant.product, self.day)
        ]
        return listed(policies) or Phrase("No policy in force is on record")


def _allowances(known: Known, book: Rulebook) -> Iterator[Phrase]:
    warrant = known.warrant
    if book.liquid and book.liquid.loss.kind == "fee":
        yield Phrase("Loss of %(loss)s‰ each way, paid for by the owner", loss=book.liquid.loss.per_mille)
    elif book.liquid:
        yield Phrase("Loss of %(loss)s‰ each way, taken off the weight", loss=book.liquid.loss.per_mille)
    else:
        yield Phrase("The rulebook makes no allowance for loss")
    whole = known.book.warrant.quantity if warrant.damage else warrant.quantity
    limit = {"limit": book.over_short_limit(whole, warrant.origin), "unit": book.unit}
    if limit["limit"] and whole != warrant.quantity:
        yield Phrase(
            "over-short within ±%(limit)s %(unit)s for each %(whole)s %(unit)s", whole=whole, **limit
        )
    elif limit["limit"] and book.over_short.non_standard_pieces_only:
        yield Phrase("over-short within ±%(limit)s %(unit)s, for non-standard pieces only", **limit)
    elif limit["limit"]:
        yield Phrase("over-short within ±%(limit)s %(unit)s", **limit)
    weighing = for_origin(book.goods.weighing, warrant.origin)
    if not known.at_a_factory and weighing and (scale := weighing.scale_difference):
        if scale.percent is None:
            yield Phrase("scale difference within ±%(grams)s g a piece", grams=scale.grams_per_piece)
        else:
            yield Phrase("scale difference within ±%(percent)s%%", percent=scale.percent)


def _loss_standard(known: Known, book: Rulebook) -> list[Phrase]:
    weighing = for_origin(book.goods.weighing, known.warrant.origin)
    loss = book.liquid.loss if book.liquid else None
    rules = book.cite(book.over_short, loss, None if known.at_a_factory else weighing)
    return [*_allowances(known, book), replace(rules, readings=()).phrase()]
