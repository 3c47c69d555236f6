from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.directory import Directory
from exchange.import_gate import Subject
from exchange.import_rows import Cells, Register, spellings
from exchange.participants.access import EXCHANGE, Role
from exchange.participants.models import Participant
from exchange.participants.services import add_participant, edit_participant, participants
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, importer
from toolkit.actors import Actor
from toolkit.files import BOOLEAN, TEXT, Carry, Column, Row, vocabulary
from toolkit.files.cells import folded
from toolkit.files.progress import counted
from toolkit.files.vocabulary import named

COLUMNS = (
    Column(
        "code",
        named("代码", vocabulary.PARTICIPANT_CODE, vocabulary.CODE, vocabulary.ANY_NUMBER),
        TEXT,
        required=True,
        identifies=True,
        counts=("家", "个"),
    ),
    Column("name", named("名称", vocabulary.PARTICIPANT_NAME, vocabulary.NAME), TEXT, required=True),
    Column("role", named("角色", vocabulary.KIND), TEXT, required=True, carry=Carry.ALWAYS),
    Column(
        "member",
        ("所属会员", "会员代码", "会员号", "会员", "member code", "会员名称"),
        TEXT,
        carry=Carry.WITH_OTHERS,
    ),
    Column("natural_person", ("自然人", "是否自然人"), BOOLEAN),
    Column(
        "handles_invoices",
        (
            "可开票",
            "能否开票",
            "可交付或接收发票",
            "能交付或接收燃料油发票",
            "can handle the fuel oil invoice",
            "能交付或接收交割发票",
            "can handle the delivery invoice",
        ),
        BOOLEAN,
    ),
    Column("active", ("启用", "是否启用", "有效", "是否有效"), BOOLEAN),
    Column("address", vocabulary.DOMICILE, TEXT),
)
# Another way to say `active`, so it is read but never written.
STATE_COLUMN = Column("state", named(vocabulary.STATE, "账户状态", "客户状态"), TEXT)
STATES = spellings(
    {
        "active": ("正常", "启用", "已启用", "有效", "enabled"),
        "inactive": (
            "停用",
            "已停用",
            "禁用",
            "暂停",
            "注销",
            "已注销",
            "销户",
            "已销户",
            "disabled",
            "closed",
        ),
    }
)
ROLES = spellings(
    {
        Role.MEMBER.value: ("会员", "期货公司", "broker"),
        Role.OWNER.value: ("货主", "客户", "client"),
        Role.WAREHOUSE.value: ("仓库", "交割仓库"),
        Role.FACTORY.value: ("厂库", "交割厂库"),
        Role.INSPECTOR.value: ("检验机构", "质检机构", "指定检验机构"),
        Role.BANK.value: ("银行",),
        Role.EXCHANGE.value: ("交易所",),
    }
)


@importer(
    participants,
    "participants",
    _("Import participants"),
    by=EXCHANGE,
    help=_(
        "One row each, with code, name and role, and optionally member, natural person, "
        "handles invoices and active."
    ),
)
def import_participants(actor: Actor, name: str, content: bytes, tally: Tally) -> None:
    register = Register(name, content, (*COLUMNS, STATE_COLUMN))
    register.require_all_decided(
        Subject("[停禁]用|注销|销户|inactive|disabled", ("active", "state"), _is_inactive)
    )
    if all(row["member"] or ROLES.get(folded(row["role"])) != Role.OWNER for row in register.table.rows):
        register.accept_blanks("member")
    known = Directory(Participant.objects.select_related("member"))
    # Clients last, so that their member may stand anywhere in the file.
    for cells in counted(sorted(register.rows(), key=lambda cells: cells["member"] is not None)):
        with cells.noting_refusals():
            _load(actor, cells, known, tally)
    register.finish()
    tally.skipped += register.table.skipped


def _is_inactive(row: Row) -> bool | None:
    if row["active"] is not None:
        return not row["active"]
    return row["state"] and STATES.get(folded(row["state"])) == "inactive"


def _active(cells: Cells, old: Participant) -> bool:
    state = cells.choice("state", STATES)
    if state and cells["active"] not in (None, state == "active"):
        cells.fault("state", Phrase("“%(column)s” says otherwise.", column=cells.register.headers["active"]))
    is_inactive = _is_inactive(cells.row)
    return old.active if is_inactive is None else not is_inactive


def _load(actor: Actor, cells: Cells, known: Directory[Participant], tally: Tally) -> None:
    code, role = cells.code("code"), cells.choice("role", ROLES)
    cells.require_once(code)
    old = known.by_code.get(code) or Participant()
    member = (
        cells.record("member", known, lambda one: one.role == Role.MEMBER)
        if cells.has("member")
        else old.member
    )
    active = _active(cells, old)
    name, address = cells.text("name", 120), cells.text("address", 200) or old.address
    natural, invoices = (
        getattr(old, key) if cells[key] is None else cells[key]
        for key in ("natural_person", "handles_invoices")
    )
    if old.pk and role and role != old.role:
        cells.fault(
            "role",
            Phrase(
                "%(code)s is registered as %(role)s, and a role never changes.",
                code=code,
                role=Role(old.role).label,
            ),
        )
    if not old.pk and role == Role.EXCHANGE:
        cells.fault("role", Phrase("There is only one exchange."))
    if not (cells.ok and role):
        return
    values: dict[str, Any] = {
        "name": name,
        "address": address,
        "member": member,
        "natural_person": natural,
        "handles_invoices": invoices,
        "active": active,
    }
    if is_new := not old.pk:
        old = add_participant(actor, code=code, role=role, **values)
    if differs := any(getattr(old, key) != value for key, value in values.items()):
        edit_participant(actor, old, **values)
    known.add(old)
    tally.created += is_new
    tally.updated += differs and not is_new
    tally.unchanged += not (differs or is_new)
