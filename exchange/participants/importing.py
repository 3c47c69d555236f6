from django.utils.translation import gettext_lazy as _

from exchange.import_rows import Cells, Register, spellings
from exchange.participants.access import EXCHANGE, Role
from exchange.participants.models import Participant
from exchange.participants.services import add_participant, edit_participant, participants
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, importer
from toolkit.actors import Actor
from toolkit.files import BOOLEAN, TEXT, Column
from toolkit.files.progress import counted

COLUMNS = (
    Column(
        "code",
        ("代码", "参与者代码", "客户编码", "客户代码", "编码", "编号", "participant code"),
        TEXT,
        required=True,
    ),
    Column("name", ("名称", "参与者名称", "客户名称", "单位名称", "公司名称"), TEXT, required=True),
    Column("role", ("角色", "类型", "类别", "type"), TEXT, required=True),
    Column("member", ("所属会员", "会员代码", "会员号", "会员", "member code"), TEXT),
    Column("natural_person", ("自然人", "是否自然人"), BOOLEAN),
    Column("handles_invoices", ("可开票", "能否开票", "可交付或接收发票"), BOOLEAN),
    Column("active", ("启用", "是否启用", "有效"), BOOLEAN),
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
    register = Register(name, content, COLUMNS)
    known = Participant.objects.select_related("member").in_bulk(field_name="code")
    # Clients last, so that their member may stand anywhere in the file.
    for cells in counted(sorted(register.rows(), key=lambda cells: cells["member"] is not None)):
        with cells.noting_refusals():
            _load(actor, cells, known, tally)
    register.refuse_if_any()
    tally.skipped += register.table.skipped


def _load(actor: Actor, cells: Cells, known: dict[str, Participant], tally: Tally) -> None:
    code, role = cells.code("code"), cells.choice("role", ROLES)
    cells.require_once(code)
    old = known.get(code) or Participant()
    member = cells.record("member", known) if cells.has("member") else old.member
    name = cells.text("name", 120)
    natural, invoices, active = (
        getattr(old, key) if cells[key] is None else cells[key]
        for key in ("natural_person", "handles_invoices", "active")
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
    is_new = not old.pk
    if is_new:
        old = known[code] = add_participant(
            actor,
            code=code,
            name=name,
            role=role,
            member=member,
            natural_person=natural,
            handles_invoices=invoices,
        )
    differs = (old.name, old.member, old.natural_person, old.handles_invoices, old.active) != (
        name,
        member,
        natural,
        invoices,
        active,
    )
    if differs:
        edit_participant(
            actor,
            old,
            name=name,
            member=member,
            natural_person=natural,
            handles_invoices=invoices,
            active=active,
        )
    tally.created += is_new
    tally.updated += differs and not is_new
    tally.unchanged += not (differs or is_new)
