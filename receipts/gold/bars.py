"""Picking the bars that leave.

The vaults are one pool, and a gold warrant is title to its standard fine weight in it. The exchange picks
whole warrants' worth of bars. Where those lie under somebody else's warrant, the two warrants trade bars.
No bar moves: each warrant follows its new bars to their vault, so each vault's books match its shelves.
"""

from collections.abc import Iterator, Sequence

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from receipts.outbound.models import Outbound
from receipts.pieces.models import WarrantPiece
from receipts.storage.loose import follow_traded_bars
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from rulebook.errors import Problem, refuse_if_any
from rulebook.gold import bullion_rules
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.facilities.models import Facility
from warehouses.goods import GOODS_FIELDS

FOLLOW_THE_BARS = (*GOODS_FIELDS, "facility", "weight", "slot")
FREE = Q(state=State.LIVE, claim="", damage="")


def allocate(actor: Actor, outbound: Outbound, vault: Facility, named: Sequence[Warrant]) -> list[Warrant]:
    """Put bars of this vault under each of the outbound's warrants, and return those warrants, locked."""
    keys = [warrant.pk for warrant in named] or _usual_pick(outbound, vault)
    locked = lock_warrants(actor, Warrant.objects.filter(Q(pk__in=keys) | Q(claim_key=outbound.number)))
    chosen = set(keys)
    picked = [warrant for warrant in locked if warrant.pk in chosen]
    own = [warrant for warrant in locked if warrant.claim_key == outbound.number]
    refuse_if_any(_problems(outbound, vault, picked))
    giving = [warrant for warrant in picked if warrant.claim_key != outbound.number]
    if giving:
        taking = [warrant for warrant in own if warrant.pk not in chosen]
        refuse_if_any(_unfit_for_the_pool(taking))
        _trade(actor, outbound, taking, giving)
    return own


def _unfit_for_the_pool(warrants: Sequence[Warrant]) -> Iterator[Problem]:
    """Their bars would come to lie under a stranger's warrant."""
    yield from journal.freezes_on(warrants)
    if unfit := [one for one in warrants if one.state != State.LIVE or one.damage]:
        message = Phrase(
            "%(warrants)s: damaged or spot gold is outside the pool. Its own bars leave, at %(vault)s.",
            warrants=name_some(unfit),
            vault=unfit[0].facility,
        )
        yield Problem(message, "vault")


def _usual_pick(outbound: Outbound, vault: Facility) -> list[int]:
    """The owner's own bars where they are in this vault, then those that have lain there longest."""
    here = Warrant.objects.filter(facility=vault, product=outbound.product)
    own = list(here.filter(claim_key=outbound.number).values_list("pk", flat=True))
    others = here.filter(FREE).order_by("issued_on", "pk").values_list("pk", flat=True)
    return [*own, *others[: outbound.count - len(own)]]


def _problems(outbound: Outbound, vault: Facility, picked: Sequence[Warrant]) -> Iterator[Problem]:
    book = outbound.book
    citation = book.cite(bullion_rules(book).exchange_picks_vault_and_bars)
    if len(picked) != outbound.count:
        message = Phrase(
            "The bars of %(needed)s warrants are needed at %(vault)s, and this gives %(found)s.",
            needed=outbound.count,
            vault=vault,
            found=len(picked),
        )
        yield Problem(message, "bars_of", citation)
    if away := [one for one in picked if (one.facility_id, one.product) != (vault.pk, outbound.product)]:
        message = Phrase("%(warrants)s: not gold at %(vault)s.", warrants=name_some(away), vault=vault)
        yield Problem(message, "bars_of", citation)
    yield from journal.obstacles((one for one in picked if one.claim_key != outbound.number), field="bars_of")
    yield from _unfit_for_the_pool([one for one in picked if one.damage and not one.claim])


def _trade(actor: Actor, outbound: Outbound, own: Sequence[Warrant], others: Sequence[Warrant]) -> None:
    partner = {}
    for one, other in zip(own, others, strict=True):
        partner[one.pk], partner[other.pk] = other.pk, one.pk
        for name in FOLLOW_THE_BARS:
            mine, theirs = getattr(one, name), getattr(other, name)
            setattr(one, name, theirs)
            setattr(other, name, mine)
    links = WarrantPiece.objects.filter(warrant__in=partner, bound=True)
    rebound = [WarrantPiece(warrant_id=partner[link.warrant_id], piece_id=link.piece_id) for link in links]
    # An unbound link says which pieces left under a cancelled warrant, so these must not stay behind.
    links.delete()
    WarrantPiece.objects.bulk_create(rebound, batch_size=journal.BATCH)
    follow_traded_bars(partner)
    Warrant.objects.bulk_update([*own, *others], FOLLOW_THE_BARS, batch_size=journal.BATCH)
    journal.move(actor, own, _("The exchange picked other bars to ship"), outbound)
    text = _("The exchange put other bars of the pool under the warrant")
    journal.move(actor, others, text, None)
    notify(
        (warrant.holder_id for warrant in others),
        None,
        _("The exchange put other bars under some of your gold warrants. Each is for the same weight."),
    )
