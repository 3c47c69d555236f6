"""Tells the other parties to a case of each step, unless the step's own service has told them something."""

from collections.abc import Iterator

from exchange.notices.services import notice, noting_recipients, send
from exchange.participants.models import Participant
from rulebook.text import Phrase
from toolkit.actions.steps import Step, watcher
from toolkit.actors import Actor
from toolkit.db.records import Case
from toolkit.wording import as_phrase


@watcher
def tell_the_other_parties(step: Step) -> Iterator[None]:
    with noting_recipients() as told:
        yield
    case = step.subject
    if not isinstance(case, Case):
        return
    if untold := _party_ids(case) - told - {step.actor.party_id}:
        # Who acted is left out: an owner is not known to every party.
        text = Phrase(
            "%(kind)s: %(step)s", kind=as_phrase(case._meta.verbose_name or ""), step=as_phrase(step.done)
        )
        send((notice(party, case, text) for party in sorted(_in_sight(case, untold))), no_copy_to=told)


def _party_ids(case: Case) -> set[int]:
    """The participants that the case names, and the operator of its facility."""
    named = [getattr(case, key.attname) for key in case._meta.fields if key.related_model is Participant]
    if facility := getattr(case, "facility", None):
        named.append(facility.operator_id)
    return {party for party in named if party}


def _in_sight(case: Case, party_ids: set[int]) -> set[int]:
    """Those of them who may see the case."""
    sure = party_ids.intersection(getattr(case, "parties", ()))
    others = Participant.objects.filter(pk__in=party_ids - sure) if party_ids - sure else ()
    return sure | {party.pk for party in others if _may_see(party, case)}


def _may_see(party: Participant, case: Case) -> bool:
    return type(case).visible_to(Actor(party.role, party_id=party.pk)).filter(pk=case.pk).exists()
