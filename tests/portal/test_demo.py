"""The filled demo, which also gives every page something to show."""

from datetime import date

import pytest
from django.core.management import call_command

from exchange.ledger.models import Charge
from exchange.participants.access import Role
from exchange.participants.models import Participant, User
from portal.demo.cast import USERNAMES, add_user
from portal.demo.fill import fill
from portal.verification import differences
from receipts.pickups.models import Pickup
from receipts.warrants.models import Warrant
from tests.support.channels import Api, Pages, Refused
from tests.support.world import morning
from toolkit import clock
from toolkit.db.records import Public
from toolkit.documents import Document
from toolkit.web.resources import RESOURCES, action_url


@pytest.mark.standalone
@pytest.mark.parametrize("today", [date(2026, 2, 24), date(2026, 10, 8)], ids=str)
def test_the_demo_holds_every_story_whatever_the_date(db, traveller, today):
    traveller.move_to(morning(today))
    fill()
    assert differences() == []
    assert {"late_fee", "lapse_fee", "compensation", "termination_refund"} <= {
        c.kind for c in Charge.objects.all()
    }
    assert Pickup.objects.exclude(awaited_price="").count() == 1
    last_day = Warrant.objects.filter(state="live", valid_through=clock.today()).first()

    Api().do("owner", "days", "advance", days=1)
    last_day.refresh_from_db()
    assert last_day.state == "spot"


def test_a_real_installation_cannot_move_its_date(api):
    with pytest.raises(Refused, match="demo"):
        api.do("exchange", "days", "advance", days=1)


def samples(rows):
    """One record in each state."""
    by_state = {getattr(record, "state", None): record for record in rows[:400]}
    return list(by_state.values())


def test_every_page_form_and_endpoint_opens(demo):
    """Each list for every role; each state of a record, and each form, for the first user who has it."""
    pages, tried = Pages(), set()
    for user in User.objects.filter(username__in=USERNAMES).order_by("-pk"):
        browser, client = pages.browser(user.username), pages.client(user.username)
        urls = {(user.actor.role, url): url for url in ("/", "/demo/")}
        for resource in RESOURCES.values():
            audience = "anyone" if issubclass(resource.model, Public) else user.actor.role
            urls |= {(audience, url): url for url in (resource.url, f"/api/v1{resource.url}")}
            urls |= {action: action_url(action) for action in resource.offered(user.actor)}
            for record in samples(resource.records(user.actor)):
                state, page = getattr(record, "state", None), record.get_absolute_url()
                urls |= {(resource, state, "page"): page, (resource, state, "api"): f"/api/v1{page}"}
                urls |= {
                    action: action_url(action, record) for action in resource.offered(user.actor, record)
                }
        for url in (url for what, url in urls.items() if what not in tried):
            assert (client if url.startswith("/api/") else browser).get(url).status_code == 200, (user, url)
        tried |= urls.keys()


def test_the_admin_shows_every_model_and_edits_none(demo):
    browser = Pages().browser("exchange")
    for model, resource in RESOURCES.items():
        base = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        assert browser.get(base, {"q": "1"}).status_code == 200
        assert browser.get(f"{base}add/").status_code == 403
        for record in resource.records(User.objects.get(username="exchange").actor)[:1]:
            assert (
                browser.get(base).status_code == browser.get(f"{base}{record.pk}/change/").status_code == 200
            )
            assert browser.get(f"{base}{record.pk}/history/").status_code in (200, 404), resource
            assert browser.post(f"{base}{record.pk}/delete/", {"post": "yes"}).status_code == 403


def test_a_stranger_sees_only_what_is_public(demo):
    pages = Pages()
    private = [model for model in RESOURCES if not issubclass(model, Public) and model is not Participant]
    theirs = {model: model.objects.order_by("pk").first() for model in private}
    for role in sorted(set(Role) - {Role.EXCHANGE}):
        name = add_user(
            f"other-{role}", Participant.objects.create(code=role.upper(), name=role, role=role)
        ).user.username
        browser = pages.browser(name)
        for model, record in theirs.items():
            own = {"users": 1, "tokens": 1}.get(model.slug, 0)
            assert len(pages.list(name, model.slug)) == own, (role, model)
            if record:
                assert browser.get(record.get_absolute_url()).status_code == 404
                for action in RESOURCES[model].actions:
                    assert action.starts or pages.post(name, record, action.name, {}).status_code == 404
        assert browser.get(Document.objects.first().get_absolute_url()).status_code == 404


@pytest.mark.standalone
def test_the_openapi_document_is_valid_and_free_of_warnings(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/pickups/{key}/terminate/" in (tmp_path / "schema.yaml").read_text()
