"""The way from an empty installation to its first warrant, read from the data."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange.ledger.models import Entry
from exchange.market.models import Price
from exchange.participants.access import Role, is_exchange
from exchange.participants.models import Participant, User
from receipts.issues.models import Issue
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from warehouses.brands.models import Brand
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Capacity, Facility
from warehouses.intake.models import Arrival
from warehouses.tariffs.models import FeeKind, Tariff


@dataclass(frozen=True)
class Step:
    title: str
    help: str
    url: str
    done: bool
    optional: bool = False


@dataclass(frozen=True)
class Checklist:
    steps: list[Step]

    @property
    def required(self) -> list[Step]:
        return [step for step in self.steps if not step.optional]

    @property
    def done(self) -> int:
        return sum(step.done for step in self.required)

    @property
    def next(self) -> Step | None:
        return next((step for step in self.required if not step.done), None)


def unfinished_checklist(actor: Actor) -> Checklist | None:
    """For exchange staff, until there is a warrant."""
    return checklist() if is_exchange(actor) and not Warrant.objects.exists() else None


def checklist() -> Checklist:
    return Checklist([*_register(), *_figures(), *_first_goods()])


def _register() -> list[Step]:
    parties = Participant.objects.filter(active=True)
    users = User.objects.filter(is_active=True, participant__active=True)
    warehouse = Facility.objects.filter(kind=Facility.Kind.WAREHOUSE).order_by("pk").first()
    add = reverse("participants:new")
    return [
        Step(
            _("Add a member"),
            _("A member declares goods, for itself or for its clients. Owners can be added at any time."),
            f"{add}?role={Role.MEMBER}",
            parties.filter(role=Role.MEMBER).exists(),
        ),
        Step(
            _("Add a warehouse company"),
            _("The participant whose staff will take the goods in and issue the warrants."),
            f"{add}?role={Role.WAREHOUSE}",
            parties.filter(role=Role.WAREHOUSE).exists(),
        ),
        Step(
            _("Register its warehouse"),
            _("The place where the goods are kept. One company may run several."),
            reverse("facilities:new"),
            warehouse is not None,
        ),
        Step(
            _("Approve the warehouse for a product"),
            _("Set how much of the product it may hold."),
            reverse("facilities:set-capacity", args=[warehouse.key]) if warehouse else "",
            Capacity.objects.filter(facility__kind=Facility.Kind.WAREHOUSE, approved__gt=0).exists(),
        ),
        _invitation(_("Invite the member's first user"), Role.MEMBER, parties, users),
        _invitation(_("Invite the warehouse's first user"), Role.WAREHOUSE, parties, users),
    ]


def _invitation(title: str, role: Role, parties: QuerySet[Participant], users: QuerySet[User]) -> Step:
    party = parties.filter(role=role).order_by("pk").first()
    return Step(
        title,
        _("Done once they have chosen a password. They then invite their own colleagues."),
        f"{reverse('invitations:new')}?participant={party.key}&is_manager=on" if party else "",
        users.filter(participant__role=role).exists(),
    )


def _figures() -> list[Step]:
    return [
        Step(
            _("Register a brand"),
            _("Goods of most products make a warrant only if their brand is on the exchange's list."),
            reverse("brands:new"),
            Brand.objects.exists(),
        ),
        Step(
            _("Publish tariffs"),
            _("Storage and handling are charged at the published rates. Done once storage has one."),
            reverse("tariffs:new"),
            Tariff.known().filter(kind=FeeKind.STORAGE).exists(),
            optional=True,
        ),
        Step(
            _("Import settlement prices"),
            _("A difference in weight is paid for at a settlement price, and waits until there is one."),
            reverse("prices:import"),
            Price.objects.exists(),
            optional=True,
        ),
        Step(
            _("Record the member's settlement reserve"),
            _("Needed where the product takes a deposit with each declaration."),
            reverse("accounts:pay-in"),
            Entry.objects.exists(),
            optional=True,
        ),
    ]


def _first_goods() -> list[Step]:
    declarations = reverse("declarations:list")
    arrived = Arrival.objects.exists()
    return [
        Step(
            _("The member declares goods"),
            _("Its user signs in and chooses “Declare goods”. You are told when that is done."),
            declarations,
            Declaration.objects.exists(),
        ),
        Step(
            _("Approve the declaration"),
            _("It waits for you on the home page."),
            declarations,
            arrived or Declaration.objects.filter(state=Declaration.State.APPROVED).exists(),
        ),
        Step(
            _("The warehouse logs the arrival"),
            _("Its user opens the declaration when the goods come."),
            declarations,
            arrived,
        ),
        Step(
            _("The warehouse applies for warrants"),
            _("The arrival's page lists what is still needed: packing list, documents, checks, inspection."),
            reverse("arrivals:list"),
            Issue.objects.exists(),
        ),
        Step(
            _("Approve the first warrants"),
            _("The warehouse then issues them, and the owner accepts them."),
            reverse("issues:list"),
            Warrant.objects.exists(),
        ),
    ]
