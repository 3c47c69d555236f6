"""Steps of an outbound, done through either channel."""

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from portal.demo.outbound import COLLECTOR
from receipts.outbound.application import reset_password
from receipts.outbound.models import Outbound
from receipts.outbound.settlement import charges_of
from receipts.pieces.models import WarrantPiece
from tests.support.steps import key_of
from tests.support.warrants import numbers

ID = COLLECTOR["collector_id"]


def record_of(path):
    return Outbound.objects.get(number=key_of(path))


def apply(portal, warrants, action="new", user="owner", **inputs):
    return portal.do(user, "outbounds", action, warrants=numbers(warrants), **COLLECTOR | inputs)


def new_password(world, path):
    """The channels do not hand back a secret."""
    return reset_password(world.owner, record_of(path)).secret


def pass_the_gate(portal, world, path):
    portal.do("warehouse", path, "check-collector", password=new_password(world, path), collector_id=ID)


def at_the_scale(portal, world, warrants, **approval):
    path = apply(portal, warrants)
    portal.do("warehouse", path, "approve", **approval)
    pass_the_gate(portal, world, path)
    return path


def money(world, path):
    """Each charge by its kind: who pays whom, and how much."""
    charges: list[Charge] = charges_of(world.exchange, record_of(path))
    return {one.kind: (one.payer.role, one.payee.role, str(one.amount)) for one in charges}


def pieces_of(*warrants):
    """The numbers of their pieces, in order."""
    links = WarrantPiece.objects.filter(warrant__in=warrants).order_by("piece")
    return list(links.values_list("piece__number", flat=True))


def load(portal, path, pieces=None, vehicle="示例A00001", **inputs):
    named = {"pieces": pieces} if pieces else {}
    return portal.do("warehouse", path, "load", vehicle=vehicle, **named, **inputs)


def corrected(portal, path, action, by="owner", agreed_by="warehouse", **inputs):
    """Asked for by one side, and agreed by the other or upheld by the exchange."""
    asked = portal.do(by, path, action, reason="示例", **inputs)
    if agreed_by == "exchange":
        portal.do("exchange", asked, "uphold", reason="示例")
    elif agreed_by:
        portal.do(agreed_by, asked, "agree")
    return asked


def last_load(path):
    return f"outbound-loads/{record_of(path).loads_gone.last()}"


def last_days(path):
    """Who is waited for, by role, and until when."""
    tasks = Deadline.objects.filter(subject_key=key_of(path))
    return {(task.party.role, str(task.label)): str(task.due)[5:] for task in tasks}
