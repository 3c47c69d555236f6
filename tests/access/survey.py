"""Finds out by real requests who is let in at each route, in the words of matrix.txt."""

import re
from itertools import cycle

from django.urls import get_resolver

from exchange.participants.access import Role
from receipts.outbound.models import Outbound
from receipts.proofs.models import Proof
from rulebook.calc import CALCULATORS
from tests.access.visitors import Visitor, is_let_in
from toolkit.db.records import Public
from toolkit.documents import Document
from toolkit.exports.registers import EXPORTERS
from toolkit.web.resources import RESOURCES

API = "api/v1/"
PARAMETER = re.compile(r"<[^>]+>")


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(pattern.pattern)
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def in_words(admitted):
    """The roles let in, from the visitors who were."""
    if any(visitor.user is None for visitor in admitted):
        return "anyone"
    roles = {visitor.actor.role for visitor in admitted}
    whoever = {visitor.actor.role for visitor in admitted if visitor.is_stranger} | roles & {Role.EXCHANGE}
    if whoever == set(Role.values):
        return "signed in"
    words = [role if role in whoever else f"its-{role}" for role in Role.values if role in roles]
    return " ".join(words) or "nobody"


class Survey:
    def __init__(self, parties, strangers, invitation):
        self.parties, self.strangers, self.invitation = parties, strangers, invitation
        self.anonymous = Visitor()
        self.unasked = dict.fromkeys(routes())
        self.lines, self.faults = {}, []

    def take(self):
        for resource in RESOURCES.values():
            self._resource(resource)
        self._admin()
        for route in list(self.unasked):
            for line, urls in self._addresses(route).items():
                self.lines[line] = in_words(self._admitted_at(urls))
        return self.lines

    def _admitted_at(self, urls):
        """Where a role's stranger is let in, its party need not ask."""

        def gets_in(visitor):
            return any(is_let_in(visitor.knock(url)) for url in urls(visitor))

        if gets_in(self.anonymous):
            return [self.anonymous]
        admitted = list(filter(gets_in, self.strangers))
        roles = {visitor.actor.role for visitor in admitted}
        return admitted + [one for one in self.parties if one.actor.role not in roles and gets_in(one)]

    def _expect(self, visitor, url, *statuses):
        response = visitor.knock(url)
        if response.status_code not in statuses:
            self.faults.append(f"{visitor} got {response.status_code} at {url}, not one of {statuses}")
        return response

    def _signed_in_only(self, route, api_route, key=""):
        self._expect(self.anonymous, "/" + PARAMETER.sub(key, API + api_route), 401)
        if is_let_in(self.anonymous.get("/" + PARAMETER.sub(key, route))):
            self.faults.append(f"anonymous was let in at /{route}")
        self.unasked.pop(route, None)
        self.unasked.pop(API + api_route, None)

    def _resource(self, resource):
        slug = resource.model.slug
        seen = {visitor: list(resource.records(visitor.actor)[:400]) for visitor in self.parties}
        # The first record, since strangers have a few later ones of their own: a user, a token, a company.
        everything = resource.model.objects.order_by("pk")
        record = everything.filter(role=Role.OWNER).first() if slug == "participants" else everything.first()
        assert record, f"Add one of {slug} to the demo, or to tests/support/full_demo.py."
        self._signed_in_only(f"{slug}/", f"{slug}/")
        self._signed_in_only(f"{slug}/<str:key>/", f"{slug}/<str:key>/", record.key)

        readers = [one for one, records in seen.items() if records]
        for visitor in readers[:1] if issubclass(resource.model, Public) else readers:
            self._expect(visitor, f"/{API}{slug}/{seen[visitor][0].key}/", 200)
        for visitor in self.parties:
            if hidden := everything.exclude(pk__in=resource.model.visible_to(visitor.actor)).first():
                self._expect(visitor, f"/{API}{slug}/{hidden.key}/", 404)
        outsiders = []
        for visitor in self.strangers:
            status = self._expect(visitor, f"/{API}{slug}/{record.key}/", 200, 404).status_code
            if visitor.actor.role == Role.OWNER:
                self._expect(visitor, f"/{slug}/{record.key}/", status)
            (readers if status == 200 else outsiders).append(visitor)
        self.lines[f"/{slug}/*/"] = in_words(readers)

        for action in resource.actions:
            admitted = self._start(action) if action.starts else self._action(action, seen, outsiders, record)
            route = f"/{slug}/{'' if action.starts else '*/'}{action.name}/"
            self.lines[route] = in_words(admitted)
            if not admitted:
                self.faults.append(
                    f"Nobody gets in at {route}. Give it a record in tests/support/full_demo.py."
                )
            # Roles cannot tell a buyer from a seller.
            if "its-" in self.lines[route] or not admitted:
                self.lines[route] += f"  ({action.by.label})"

    def _may(self, visitor, endpoint):
        """An input that no form has is refused with 400 once the door is passed, so nothing is written."""
        status = visitor.post(endpoint, {"no such input": 1}).status_code
        if status not in (400, 403):
            self.faults.append(f"{visitor} got {status} at {endpoint}, not 400 or 403")
        return status == 400

    def _ask_each(self, attempts):
        """All ask the endpoint. The first to be refused asks the page too; test_pages_open.py opens it."""
        admitted, page_asked = [], False
        for visitor, page, endpoint in attempts:
            may = self._may(visitor, endpoint)
            if not may and not page_asked:
                page_asked = True
                self._expect(visitor, page, 403)
            admitted += [visitor] * may
        return admitted

    def _start(self, action):
        route = f"{action.process.model.slug}/{action.name}/"
        api_route = route.replace("/new/", "/")
        self._signed_in_only(route, api_route)
        # With no record yet, there are no parties: the role decides.
        visitors = (self.parties[0], *self.strangers)
        return self._ask_each((visitor, f"/{route}", f"/{API}{api_route}") for visitor in visitors)

    def _action(self, action, seen, outsiders, record):
        def urls(subject):
            page = f"{subject.slug}/{subject.key}/{action.name}/"
            return f"/{page}", f"/{API}{page}"

        def likeliest(visitor):
            theirs = (one for one in seen[visitor] if action.by.includes(visitor.actor, one))
            return next(theirs, seen[visitor][0])

        route = f"{record.slug}/<str:key>/{action.name}/"
        self._signed_in_only(route, route, record.key)
        admitted = self._ask_each(
            [
                *((visitor, *urls(likeliest(visitor))) for visitor in self.parties if seen[visitor]),
                *((visitor, *urls(record)) for visitor in self.strangers if visitor not in outsiders),
            ]
        )
        page, endpoint = urls(record)
        # Every stranger has asked for the record. Those whose role could act on it also try to.
        roles = {visitor.actor.role for visitor in admitted}
        trying = [one for one in outsiders if one.actor.role in roles] or outsiders[:1]
        for visitor, url in [*((one, endpoint) for one in trying), *((one, page) for one in trying[-1:])]:
            if (status := visitor.post(url, {}).status_code) != 404:
                self.faults.append(f"{visitor} got {status} at {url}, not 404")
        return admitted

    def _admin(self):
        """Hundreds of routes, so the roles take turns. test_pages_open.py shows that staff are let in."""
        staff, *others = self.parties
        turns = cycle([self.anonymous, *others])
        admitted = [staff] if is_let_in(staff.get("/admin/")) else []
        for route in list(self.unasked):
            if route.startswith("admin/") and route not in ("admin/login/", "admin/logout/"):
                del self.unasked[route]
                url = "/" + re.sub(r"\(\?P<app_label>[^)]*\)", "receipts", route)
                url = re.sub(r"\([^)]*\)|<[^>]+>", "1", url).replace("^", "").replace("$", "")
                visitor = next(turns)
                response = visitor.get(url)
                if response.status_code == 404 or is_let_in(response):
                    admitted.append(visitor)
        self.lines["/admin/**"] = in_words(admitted)
        self._expect(others[0], "/admin/logout/", 302)
        del self.unasked["admin/logout/"]

    def _addresses(self, route):
        """The route's lines, each with the addresses that a visitor should try."""
        line, name = "/" + PARAMETER.sub("*", route), PARAMETER.sub("*", route).removeprefix(API)

        def at(*keys):
            return [line.replace("*", str(key), 1).replace("*", "csv") for key in keys]

        if name == "exports/*.*":
            return {line.replace("*", kind, 1): lambda _visitor, kind=kind: at(kind) for kind in EXPORTERS}
        if "*" not in line:
            return {line: lambda _visitor: [line]}
        if name == "documents/*/":
            one_of_each = {document.subject_type: document.pk for document in Document.objects.all()}
            return {line: lambda _visitor: at(*one_of_each.values())}
        if keys := self._public_keys().get(name):
            return {line: lambda _visitor: at(keys)}
        records = self._records_behind(name)
        assert records is not None, f"Give {line} a key to try, in tests/access/survey.py."

        def own_or_anothers(visitor):
            own = records.filter(pk__in=records.model.visible_to(visitor.actor)) if visitor.user else records
            return at((own.first() or records.first()).key)

        return {line: own_or_anothers}

    def _public_keys(self):
        calculator = next(iter(CALCULATORS))
        return {
            "calc/*/": calculator,
            "calculators/*/": calculator,
            "desk/*/": "cu2702",
            "join/*/": self.invitation,
            "rules/*/": "cu",
            "templates/*.*": "warrants",
            "verify/*/": Proof.objects.first().token,
        }

    def _records_behind(self, name):
        if name == "outbounds/*/confirmation/":
            return Outbound.objects.filter(state__in=Outbound.CONFIRMED)
        models = {model.slug: model for model in RESOURCES}
        model = models.get(name.partition("/*/")[0])
        return model and model.objects.order_by("pk")
