"""The claim on a warrant, from all the columns that may speak of one. They must agree.

A freeze may lie over a pledge or margin, and others may be queued behind it.
"""

from dataclasses import dataclass
from datetime import date

from exchange.directory import Directory
from exchange.import_gate import Subject
from exchange.import_rows import Cells, spellings
from exchange.participants.access import Role
from exchange.participants.models import Participant
from receipts.moving_in.queues import Order, read_queue
from receipts.warrants.models import Claim
from rulebook.text import Phrase
from toolkit.files import Row, shown
from toolkit.files.account import Account
from toolkit.files.cells import folded
from toolkit.files.concerns import Concern

CLAIM_COLUMNS = {"pledged_to": Claim.PLEDGE, "margin": Claim.MARGIN, "frozen_by": Claim.FREEZE}
CLAIMS = spellings(
    {
        Claim.PLEDGE: ("质押", "已质押", "质押中", "在押", "pledged"),
        Claim.MARGIN: (
            "作为保证金",
            "已作为保证金",
            "保证金",
            "充抵",
            "已充抵",
            "充抵保证金",
            "lodged as margin",
        ),
        Claim.FREEZE: ("冻结", "已冻结", "冻结中", "司法冻结", "查封", "已查封", "frozen"),
        Claim.ACCEPTANCE: ("待接受", "awaiting acceptance"),
        Claim.PICKUP: ("已申请提货", "pickup applied for"),
        Claim.OUTBOUND: ("已申请出库", "outbound applied for"),
        Claim.TRANSFER: ("转让中", "being transferred"),
        Claim.CHANGE: ("已申请调整", "change applied for"),
        Claim.DISPUTE: ("争议中", "in dispute"),
        Claim.DELIVERY: ("已提交交割", "tendered for delivery"),
        Claim.EFP: ("期转现中", "in an EFP"),
    }
)
_YES = {"是", "有", "√", "✓", "yes", "y", "true", "1"}
_NO = {"否", "没有", "×", "✗", "no", "n", "false", "0", "正常", "未占用", "无占用", "已解除", "free"}
_DENIALS = {
    Claim.PLEDGE: {
        *_NO,
        "未质押",
        "无质押",
        "非质押",
        "解押",
        "已解押",
        "解除质押",
        "not pledged",
        "unpledged",
    },
    Claim.FREEZE: {
        *_NO,
        "未冻结",
        "无冻结",
        "未查封",
        "解冻",
        "已解冻",
        "解除冻结",
        "not frozen",
        "unfrozen",
    },
}
# For each claim: the column that says whether, and the one that says for whom.
_PAIRS = {Claim.PLEDGE: ("pledged", "pledged_to"), Claim.FREEZE: ("frozen", "frozen_by")}
KEYS_OF_CLAIM = {claim: (*keys, "claim") for claim, keys in (_PAIRS | {Claim.MARGIN: ("margin",)}).items()}


@dataclass(frozen=True)
class Encumbrance:
    claim: Claim
    bank: Participant | None = None
    reference: str = ""
    freezes: tuple[Order, ...] = ()
    """The one in force, then those queued. It is the claim itself, or lies over it."""

    @property
    def kinds(self) -> set[Claim]:
        return {self.claim, Claim.FREEZE} if self.freezes else {self.claim}


def claim_in(text: str | None) -> Claim | None:
    return CLAIMS.get(folded(text)) if text else None


def _stated(row: Row) -> dict[str, Claim]:
    """By column, the claim that it says there is."""
    stated = {key: claim for key in ("state", "claim") if (claim := claim_in(row[key]))}
    for claim, keys in _PAIRS.items():
        stated |= {key: claim for key in keys if row[key] and folded(row[key]) not in _DENIALS[claim]}
    return stated | ({"margin": Claim.MARGIN} if row["margin"] else {})


def _subject(words: str, claim: Claim) -> Subject:
    return Subject(words, KEYS_OF_CLAIM[claim], lambda row: claim in _stated(row).values())


SUBJECTS = (
    _subject("质押|pledg", Claim.PLEDGE),
    _subject("(?:司法)?(?:冻结|查封)|frozen|freez", Claim.FREEZE),
    _subject("[充冲]抵|保证金|margin", Claim.MARGIN),
    Subject("占用", ("claim",), lambda row: bool(_stated(row))),
)


def suspect_banks(account: Account, parties: Directory[Participant]) -> None:
    """Whatever its header, an unread column that names a bank may give a pledge."""
    for use in account.unread:
        if any(one.role == Role.BANK for text in use.samples for one in parties.find(text)):
            use.suspect(Concern.CLAIM, use.samples)


def read_claim(
    cells: Cells, parties: Directory[Participant], holder: Participant | None, today: date, *, is_new: bool
) -> Encumbrance | None:
    """A warrant that is already in the portal is only compared, so its claim need not be whole."""
    stated = _stated(cells.row)
    if cells["pledged_to"] and cells["pledged_to"].upper() in parties.by_code:
        stated["pledged_to"] = Claim.PLEDGE  # A bank's code may be N or 0.
    _check_words(cells)
    frozen: dict[str, Claim] = {key: claim for key, claim in stated.items() if claim == Claim.FREEZE}
    beneath: dict[str, Claim] = {key: claim for key, claim in stated.items() if claim != Claim.FREEZE}
    if (cells["frozen_through"] or _has_queue(cells)) and not frozen:
        cells.fault("frozen_by", Phrase("A freeze needs the authority that ordered it."))
    if not stated:
        _require_no_particulars(cells)
        return None
    for some in filter(None, (frozen, beneath)):
        _require_agreement(cells, some, stated)
    freezes = _freezes(cells, frozen, today, is_new, alone=not beneath) if frozen else ()
    if not beneath:
        return Encumbrance(Claim.FREEZE, freezes=freezes)
    first, claim = next(iter(beneath.items()))
    if claim == Claim.PLEDGE:
        reference = (
            _reference(cells, "reference") if frozen else _reference(cells, "reference", "freeze_reference")
        )
        return Encumbrance(claim, _bank(cells, beneath, parties, holder, is_new), reference, freezes)
    if is_new and claim != Claim.MARGIN:
        cells.fault(
            first, Phrase("An import cannot bring in an open case. Finish it, and list the warrant again.")
        )
    elif is_new:
        why = Phrase("Margin is lodged with this exchange, under a new number.")
        unused = ("reference", "claimed_under", "claimed_for")
        cells.note_unused(unused if frozen else (*unused, "freeze_reference"), why)
    return Encumbrance(claim, None, cells.text("reference", 80), freezes)


def _check_words(cells: Cells) -> None:
    for claim, (key, _party) in _PAIRS.items():
        if cells[key] and not _says_yes(cells[key], claim) and folded(cells[key]) not in _DENIALS[claim]:
            cells.fault(key, Phrase("This must be yes or no (是 or 否)."))
    if cells["claim"] and not any(folded(cells["claim"]) in words for words in _DENIALS.values()):
        cells.choice("claim", CLAIMS)


def _says_yes(text: str, claim: Claim) -> bool:
    return folded(text) in _YES or claim_in(text) == claim


def _require_no_particulars(cells: Cells) -> None:
    for key in filter(cells.__getitem__, ("reference", "freeze_reference")):
        cells.fault(key, Phrase("Name the bank of this pledge, or the authority of this freeze."))
    for key in ("claimed_for", "claimed_under"):
        if cells[key]:
            cells.fault(key, Phrase("Say which claim this is: a pledge, margin or a freeze."))


def _require_agreement(cells: Cells, layer: dict[str, Claim], stated: dict[str, Claim]) -> None:
    """`layer` is what is stated of the freeze, or of the claim beneath."""
    first, claim = next(iter(layer.items()))
    for key, other in layer.items():
        if other != claim:
            cells.fault(key, Phrase("A warrant can be under only one claim."))
    for key in KEYS_OF_CLAIM.get(claim, ()):
        denies = cells[key] is False or (cells[key] and folded(str(cells[key])) in _DENIALS.get(claim, _NO))
        if denies and key not in stated:
            reason = Phrase(
                "But “%(column)s” is “%(value)s”. Correct one of them.",
                column=cells.register.headers[first],
                value=shown(cells[first]),
            )
            cells.fault(key, reason)


def _names_its_party(cells: Cells, stated: dict[str, Claim], key: str) -> bool:
    return key in stated and not _says_yes(cells[key], stated[key])


def _bank(
    cells: Cells,
    stated: dict[str, Claim],
    parties: Directory[Participant],
    holder: Participant | None,
    is_new: bool,
) -> Participant | None:
    keys = ["claimed_for"] if cells["claimed_for"] else []
    if (
        _names_its_party(cells, stated, "pledged_to")
        or (cells["pledged_to"] or "").upper() in parties.by_code
    ):
        keys.insert(0, "pledged_to")
    if not keys and is_new:
        cells.fault(next(iter(stated)), Phrase("A pledge needs its bank. Name it under 质权人 (pledged_to)."))
    banks = [cells.record(key, parties, lambda one: one.role == Role.BANK) for key in keys]
    for key, bank in zip(keys, banks, strict=True):
        if bank and (bank.role != Role.BANK or bank == holder):
            cells.fault(key, Phrase("It must be a bank, and not the holder."))
        elif bank and bank != banks[0]:
            cells.fault(key, Phrase("“%(column)s” says otherwise.", column=cells.register.headers[keys[0]]))
    return banks[0] if banks else None


def _has_queue(cells: Cells) -> bool:
    return bool(cells["queued_freezes"]) and folded(cells["queued_freezes"]) not in _DENIALS[Claim.FREEZE]


def _freezes(
    cells: Cells, stated: dict[str, Claim], today: date, is_new: bool, *, alone: bool
) -> tuple[Order, ...]:
    if is_new and not _names_its_party(cells, stated, "frozen_by"):
        reason = Phrase("A freeze needs the authority that ordered it. Name it under 冻结机关 (frozen_by).")
        cells.fault(next(iter(stated)), reason)
    elif is_new and alone:
        cells.note_unused(("claimed_for",), Phrase("This exchange records the freeze."))
    reference = (
        _reference(cells, "freeze_reference", "reference") if alone else cells.text("freeze_reference", 80)
    )
    orders = [Order(cells.text("frozen_by", 120), reference, cells.day("frozen_through"))]
    try:
        orders += read_queue(cells["queued_freezes"]) if _has_queue(cells) else ()
    except ValueError:
        reason = Phrase("Give each order in its turn, as in: authority|document number|2026-12-31")
        cells.fault("queued_freezes", reason)
    for place, order in enumerate(orders):
        if order.ends_on and order.ends_on < today:
            reason = Phrase("This freeze has run out. Leave it out, or give its new end.")
            cells.fault("queued_freezes" if place else "frozen_through", reason)
    return tuple(orders)


def _reference(cells: Cells, *keys: str) -> str:
    """The first that is given. The case's number in the other register serves, where there is no better."""
    best, *others = [key for key in (*keys, "claimed_under") if cells[key]] or keys
    cells.note_unused(others, Phrase("The claim has a reference of its own."))
    return cells.text(best, 80)
