"""Another party's record is not shown, not offered, and answers like one that does not exist."""

import re

import pytest

from exchange.participants.models import Participant
from receipts.warrants.models import Movement, Warrant
from tests.access.survey import API, routes
from tests.access.visitors import body_of, parties, strangers
from toolkit.db.records import Numbered, Public
from toolkit.forms.fields import RecordField
from toolkit.forms.selection import SelectionField
from toolkit.web.filters import filter_name
from toolkit.web.resources import RESOURCES

pytestmark = pytest.mark.standalone

PRIVATE = [model for model in RESOURCES if not issubclass(model, Public)]


def hidden_from(visitor, model):
    return model.objects.exclude(pk__in=model.visible_to(visitor.actor)).order_by("pk")


def unused_like(key):
    return key[:-3] + "987"


def private_words():
    numbered = (model for model in PRIVATE if issubclass(model, Numbered))
    words = {number for model in numbered for number in model.objects.values_list("number", flat=True)}
    owners = Participant.objects.filter(code__in=("C001", "C002"))
    return words | {word for owner in owners for word in (owner.code, owner.name)}


def test_nothing_that_a_stranger_can_open_names_anothers_record(demo):
    private = private_words()
    lists = {f"{model.slug}/" for model in RESOURCES}
    plain = [route for route in routes() if "<" not in route and not route.startswith(("admin/", "api/"))]
    own_pages = [route for route in plain if route.partition("/")[0] + "/" not in lists and route != "demo/"]
    reports = [route for route in own_pages if route.startswith("reports/")]
    assert len(reports) > 2

    def leaks(visitor, url):
        # Some forms give C001 as an example, and the search page CD0000042.
        text = re.sub(r'placeholder="[^"]*"|finds CD0000042', "", body_of(visitor.get(url)))
        return private & set(re.findall(r"[A-Z0-9][A-Z0-9-]+|示例\w+公司", text))

    assert leaks(parties()[0], "/warrants/?export=csv")
    visitors = strangers()
    for turn, visitor in enumerate(visitors):
        urls = [
            *(f"/{API}{route}" for route in lists),
            *(f"/{route}?export=csv" for route in (*sorted(lists)[turn :: len(visitors)], *reports)),
            *(f"/{route}" for route in own_pages if route not in reports and "logout" not in route),
            *(f"/{prefix}search/?q={start}" for prefix in ("", API) for start in ("CD00", "TH00", "OLD")),
            "/reports/holdings/?by=warrant",
            "/shipping-board/?facility=MILL&product=BU",
            "/shipping-board/?facility=MILL&product=RB",
            "/participants/M001/",
            "/facilities/DEPOT/",
            "/facilities/MILL/",
        ]
        assert {url: found for url in urls if (found := leaks(visitor, url))} == {}, visitor


def test_anothers_key_gets_the_same_answer_as_one_that_does_not_exist(demo):
    warrant = Warrant.objects.filter(pickups__isnull=False).first().number
    questions = [
        ("/warrants/{}/", warrant),
        ("/warrants/{}/print/", warrant),
        ("/search/?q={}", warrant),
        ("/api/v1/search/?q={}", warrant),
        ("/api/v1/warrants/{}/", warrant),
        ("/api/v1/pickup-days/?warrants={}", warrant),
        ("/pickup-days/?warrants={}", warrant),
        ("/transfers/new/?warrants={}", warrant),
        ("/api/v1/reports/holdings/?holder={}", "C001"),
        ("/api/v1/reports/statement/?account={}.reserve", "M001"),
        ("/api/v1/position-check/?participant={}", "C001"),
    ]

    def answer(visitor, url, key):
        response = visitor.get(url.format(key))
        text = re.sub(r'(value|nonce)="[\w-]{20,}"', "", body_of(response))
        return response.status_code, text.replace(key, "KEY")

    for visitor in strangers():
        for url, key in questions:
            assert answer(visitor, url, key) == answer(visitor, url, unused_like(key)), (visitor, url)


def forms_open_to(visitor):
    for resource in RESOURCES.values():
        records = resource.records(visitor.actor)[:20]
        for action in resource.actions:
            subjects = [None] if action.starts else records
            for subject in [one for one in subjects if action.by.includes(visitor.actor, one)][:1]:
                yield action, subject


def test_no_form_offers_or_accepts_anothers_record(demo):
    tried = 0
    for visitor in (*parties()[1:], *strangers()[:2]):
        for action, subject in forms_open_to(visitor):
            for name, field in action.form(actor=visitor.actor, subject=subject).fields.items():
                if not isinstance(field, RecordField | SelectionField) or field.model not in PRIVATE:
                    continue
                where, hidden = (
                    (visitor, action.process.model.slug, action.name, name),
                    hidden_from(visitor, field.model),
                )
                offered = field.queryset if isinstance(field, RecordField) else field.widget.offered
                assert not hidden.filter(pk__in=[one.pk for one in offered or ()]).exists(), where
                if record := hidden.first():
                    url = f"/{API}{action.process.model.slug}/{f'{subject.key}/' if subject else ''}"
                    url += "" if action.name == "new" else f"{action.name}/"
                    theirs, unused = (
                        body_of(visitor.post(url, {name: key})).replace(key, "KEY")
                        for key in (record.key, unused_like(record.key))
                    )
                    assert theirs == unused, where
                    assert f'"field":"{name}"' in theirs, where
                    tried += 1
    assert tried > 20


def named_in_filters(resource):
    """Filters that take the key of a record that the list itself does not show."""
    shown = {fact.name for fact in resource.all_facts}
    if {"source", "target"} <= shown:
        shown.add("account")
    for parent, path in resource.listed_under.items():
        if path.partition("__")[0] not in shown:
            yield from ((filter_name(path), model) for model in PRIVATE if issubclass(model, parent))
    for name in resource.lookups.keys() - shown - set(resource.listed_under.values()):
        yield from ((name, model) for model in PRIVATE if model._meta.model_name == name)


def test_a_filter_finds_nothing_by_anothers_record(demo):
    """Else a buyer could learn, by trying numbers, which cases its warrants had been through."""
    found, tried = set(), 0
    for visitor in parties()[1:]:
        # A warehouse reads these numbers in the journal of the warrants that it keeps.
        told = set(Movement.visible_to(visitor.actor).values_list("subject_key", flat=True))
        for resource in RESOURCES.values():
            for name, model in named_in_filters(resource) if resource.records(visitor.actor).exists() else ():
                for record in (one for one in hidden_from(visitor, model)[:8] if one.key not in told):
                    tried += 1
                    if visitor.get(f"/{API}{resource.model.slug}/", **{name: record.key}).json()["results"]:
                        found.add(f"{visitor} {resource.url}?{name}={record.key}")
    assert tried > 20
    assert not found, "\n".join(sorted(found))
