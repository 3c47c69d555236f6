"""Steps of a dispute, done through either channel."""

from disputes.objections.models import Objection
from exchange.participants.models import Participant
from tests.support.steps import confirmed_pickup, key_of, ship, upload


def object_to(portal, record, user="owner", **inputs):
    usual = {"statement": "示例：强度不足", "inspector": "I001", "report_number": "1", "report": upload()}
    return portal.do(user, record, "object", **usual | inputs)


def shipped_rebar(portal, world):
    """All 900 t left on 1 June, so the last day to object is 11 June."""
    pickup = confirmed_pickup(portal)
    ship(portal, world, pickup, "06-01", 900)
    return pickup


def case_of(path):
    return Objection.objects.get(number=key_of(path))


def admin_page(path):
    return f"/admin/disputes/objection/{case_of(path).pk}/change/"


def approve(portal, path, user="exchange2"):
    portal.do(user, path, "approve", ruling=case_of(path).rulings.latest("pk").number)


def deadlines(api, user, path):
    rows = api.list(user, "deadlines")
    return [(row["label"], row["due"]) for row in rows if key_of(path) in str(row["subject_key"])]


def file_with(action, actor, subject, **inputs):
    """Through the service, with the demo inspector's report."""
    inspector = Participant.objects.get(code="I001")
    usual = {"statement": "示例", "inspector": inspector, "report_number": "1", "report": upload()}
    return action(actor, subject, **usual | inputs)
