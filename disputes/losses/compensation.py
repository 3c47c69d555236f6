"""Who is paid for a loss. A security on the goods passes to the money that takes their place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Sum

from delivery.efp.models import Efp
from disputes.losses.models import Finding, LossReport
from disputes.objections.models import Objection
from disputes.rulings.effects import AWARD
from disputes.rulings.models import Ruling
from exchange.ledger.charges import Owed
from exchange.ledger.models import ZERO, Charge
from exchange.participants.models import Participant, the_exchange
from receipts.margin.models import Lodgement
from receipts.pledges.models import Pledge
from receipts.transfers.models import Transfer
from receipts.warrants.models import Movement, Warrant
from rulebook.numbers import pro_rata, to_fen
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.db.fields import QuantityField
from toolkit.db.records import about


def security_of(warrants: Sequence[Warrant]) -> dict[int, str]:
    """By warrant: the number of its freeze, or else of its pledge, margin or paid sale, or nothing."""
    keys = {one.claim_key for one in warrants}
    pledges = Pledge.objects.filter(number__in=keys).exclude(state=Pledge.State.OFFERED)
    margins = Lodgement.objects.filter(number__in=keys, state__in=Lodgement.IN_FORCE)
    sales = (model.objects.filter(number__in=keys).exclude(paid_on=None) for model in (Transfer, Efp))
    in_force = {key for rows in (pledges, margins, *sales) for key in rows.values_list("number", flat=True)}
    return {
        one.pk: one.frozen_under or (one.claim_key if one.claim_key in in_force else "") for one in warrants
    }


class Harm(NamedTuple):
    warrant_id: int
    secured_under: str
    weight: Decimal


def note_stakes(case: Objection, warrants: Sequence[Warrant], *, kept: bool = False) -> None:
    """The first note on a warrant stands. Its holder has `kept` one that it took back as damaged."""
    report, security = LossReport.objects.get(case=case), security_of(warrants)
    for one in warrants:
        stake = {"under": security[one.pk], "weight": str(one.weight), "kept": kept}
        report.stakes.setdefault(str(one.pk), stake)
    report.save(update_fields=["stakes"])


def _found(case: Objection) -> Iterator[Harm]:
    made = list(Finding.objects.filter(ruling__objection=case).exclude(made_on=None).order_by("pk"))
    cleared = {one.warrant_id: one.pk for one in made if one.outcome == Finding.Outcome.SOUND}
    for one in made:
        if weight := one.weight if one.spoiled and one.pk > cleared.get(one.warrant_id, 0) else one.lost:
            yield Harm(one.warrant_id, one.secured_under, weight)


def _harms(case: Objection) -> list[Harm]:
    """What the rulings found lost or spoiled, with what was kept. Where they found none, all the goods."""
    found = list(_found(case))
    ruled_on = {one.warrant_id for one in found}
    return found + [
        Harm(int(key), stake["under"], Decimal(stake["weight"]))
        for key, stake in LossReport.objects.get(case=case).stakes.items()
        if int(key) not in ruled_on and (stake["kept"] or not found)
    ]


def _harm_by_security(case: Objection, ruling: Ruling) -> dict[str, Decimal]:
    if ruling.outcome == Objection.State.DISMISSED:
        return {}
    harm: dict[str, Decimal] = defaultdict(Decimal)
    for one in _harms(case):
        harm[one.secured_under] += one.weight
    return dict(sorted(harm.items()))


def debts_under(case: Objection, ruling: Ruling) -> list[Owed]:
    if not ruling.amount:
        return []
    inputs = ((Phrase("Ruling"), ruling.number), (Phrase("Compensation in all"), ruling.amount))
    debts = []
    for key, payee, share, formula in _first_calls(case, ruling.amount, _harm_by_security(case, ruling)):
        working = Working(share, formula, (*inputs, (Phrase("Under"), key)), case.citation)
        debts.append(Owed(case, AWARD, case.respondent, payee, working, part=key))
    rest = ruling.amount - sum(owed.working.value for owed in debts)
    formula = Phrase("The amount set in the ruling, less what follows a claim on the goods")
    working = Working(rest, formula, (*inputs, (Phrase("Reasons"), ruling.reason)), case.citation)
    return [*debts, Owed(case, AWARD, case.respondent, case.claimant, working)]


def _first_calls(
    case: Objection, amount: Decimal, harm: dict[str, Decimal]
) -> Iterator[tuple[str, Participant, Decimal, Phrase]]:
    weights = [int(weight.scaleb(QuantityField.places)) for weight in harm.values()]
    shares = [Decimal(fen).scaleb(-2) for fen in pro_rata(int(amount * 100), weights)] if harm else []
    pledges = Pledge.objects.select_related("bank").in_bulk(harm, field_name="number")
    for key, share in zip(harm, shares, strict=True):
        if pledge := pledges.get(key):
            formula = Phrase("The pledged goods' share of the compensation, up to the amount still secured")
            yield (
                key,
                pledge.bank,
                _within_the_debt(case, pledge, _unless_released(case, pledge, share)),
                formula,
            )
        elif key:
            formula = Phrase(
                "The share of goods that are frozen, margin or paid for, which the exchange holds"
            )
            yield key, the_exchange(), share, formula


def _unless_released(case: Objection, pledge: Pledge, share: Decimal) -> Decimal:
    """A bank keeps what it was awarded, and gains no more on warrants that it has since let go."""
    let_go = Movement.objects.filter(**about(pledge), holder=pledge.owner_id).exclude(claim_key=pledge.number)
    released = set(let_go.exclude(warrant__claim_key=pledge.number).values_list("warrant", flat=True))
    harms = [one for one in _harms(case) if one.secured_under == pledge.number]
    kept = [one.weight for one in harms if one.warrant_id not in released]
    if len(kept) == len(harms):
        return share
    awarded = Charge.objects.filter(**about(case), kind=AWARD, part=pledge.number)
    on_the_rest = to_fen(share * sum(kept, ZERO) / sum(one.weight for one in harms))
    return min(share, max(on_the_rest, awarded.aggregate(all=Sum("amount", default=ZERO))["all"]))


def _within_the_debt(case: Objection, pledge: Pledge, share: Decimal) -> Decimal:
    if pledge.secured is None:
        return share
    elsewhere = Charge.objects.filter(kind=AWARD, part=pledge.number).exclude(**about(case))
    return max(min(share, pledge.secured - elsewhere.aggregate(all=Sum("amount", default=ZERO))["all"]), ZERO)
