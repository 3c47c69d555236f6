"""The filled demo gives every page something to show."""

from exchange.participants.models import User
from portal.demo.cast import USERNAMES
from tests.support.channels import Pages
from toolkit.db.records import Public
from toolkit.web.resources import RESOURCES, action_url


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
