"""Where a declaration's intake stands, and the one thing that its clerk should do next."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import islice

from django.db.models import Count, Q, Sum
from django.db.models.fields.json import KeyTextTransform
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit import clock
from toolkit.forms.selection import name_some
from toolkit.grids import problem_grid
from toolkit.web.facts import Grid
from toolkit.web.resources import action_url
from toolkit.wording import Text, as_phrase
from warehouses.cutting.cuts import Proposal, as_problems
from warehouses.cutting.many_trucks import TAKING_IN, trucks_of
from warehouses.cutting.proposals import MOST_GROUPED, propose, unlisted_problems, unlisted_trucks
from warehouses.cutting.stock import loose_pieces
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.intake.admission import ticket_warnings
from warehouses.intake.models import Arrival
from warehouses.intake.readiness import list_step
from warehouses.pieces.models import Piece

MOST_SHOWN = 50


@dataclass(frozen=True)
class Step:
    label: Text
    url: str


@dataclass
class Workbench:
    declaration: Declaration
    day: date

    @cached_property
    def trucks(self) -> list[Arrival]:
        return trucks_of(self.declaration)

    @property
    def is_open(self) -> bool:
        return self.declaration.state in TAKING_IN

    @cached_property
    def is_too_large(self) -> bool:
        return self.is_open and loose_pieces(self.declaration).count() > MOST_GROUPED

    @cached_property
    def proposal(self) -> Proposal:
        return propose(self.declaration, self.day) if self.is_open and not self.is_too_large else Proposal()

    @property
    def possible(self) -> int | None:
        return self.proposal.count if self.is_open and not self.is_too_large else None

    @cached_property
    def loose(self) -> Grid:
        pieces = Piece.objects.filter(
            arrival__declaration=self.declaration, in_stock=True, standing__in=Piece.UNDER_NO_WARRANT
        )
        kinds = ("standing", "producer", "grade", "size")
        pieces = pieces.annotate(
            **{name: KeyTextTransform(name, "listed__cells") for name in ("grade", "size")}
        )
        totals = pieces.values_list(*kinds).annotate(Count("pk"), Sum("weight")).order_by(*kinds[:2])
        columns: dict[str, StrOrPromise] = {
            "standing": _("State"),
            "pieces": _("Pieces"),
            "weight": self._weight_label,
            "size": _("Size"),
            "grade": _("Grade"),
            "producer": _("Producer"),
        }
        rows = [
            dict(
                zip(
                    columns,
                    (Piece.Standing(standing).label, count, weight, size, grade, producer),
                    strict=True,
                )
            )
            for standing, producer, grade, size, count, weight in totals[:MOST_SHOWN]
        ]
        return Grid(columns, rows)

    @property
    def _weight_label(self) -> str:
        return _("Weight (%(unit)s)") % {"unit": self.declaration.unit}

    @property
    def proposed(self) -> Grid:
        columns: dict[str, StrOrPromise] = {
            "warrants": _("Number of warrants"),
            "weight": self._weight_label,
            "pieces": _("Pieces"),
            "trucks": _("Trucks"),
            "brand": _("Brand"),
            "grade": _("Grade"),
            "size": _("Size"),
            "goods_date": _("Goods date"),
            "slot": _("Slot"),
            "ready": _("Ready"),
        }
        rows = [
            cut.goods
            | {
                "warrants": cut.count,
                "weight": cut.weight,
                "pieces": len(cut.members) or None,
                "trucks": len(cut.trucks),
                "slot": cut.slot,
                "ready": not cut.lacks,
            }
            for cut in self.proposal.cuts[:MOST_SHOWN]
        ]
        return Grid(columns, rows)

    @cached_property
    def missing(self) -> Grid:
        return problem_grid(islice(self._problems(), MOST_SHOWN) if self.is_open else ())

    def _problems(self) -> Iterator[Problem]:
        yield from unlisted_problems(self.declaration)
        yield from as_problems(self.proposal.lacks)
        for bar, weight in self.proposal.barred.items():
            message = Phrase(
                "%(weight)s %(unit)s: %(problem)s",
                weight=weight,
                unit=self.declaration.unit,
                problem=bar.message,
            )
            yield Problem(message, None, bar.citation)

    @cached_property
    def warnings(self) -> list[Phrase]:
        return [*ticket_warnings(self.trucks), *self._stack_warnings()]

    def _stack_warnings(self) -> Iterator[Phrase]:
        declaration = self.declaration
        if not declaration.book.warehouse.one_stack_a_warrant:
            return
        here = Piece.objects.filter(
            facility=declaration.facility_id, product=declaration.product, in_stock=True
        )
        stacked = Q(standing__in=(Piece.Standing.APPLIED, Piece.Standing.WARRANTED))
        astray = here.filter(
            ~stacked, arrival__declaration=declaration, slot__in=here.filter(stacked).values("slot")
        )
        if slots := list(astray.exclude(slot="").order_by("slot").values_list("slot", flat=True).distinct()):
            yield Phrase(
                "Loose goods lie on a warrant's stack. Move them from %(slots)s.", slots=name_some(slots)
            )

    @cached_property
    def step(self) -> Step | None:
        """None while the next move is another party's."""
        declaration = self.declaration
        if not self.is_open:
            return None
        for truck in unlisted_trucks(declaration):
            if (wait := list_step(truck)) and wait.label:
                return Step(
                    Phrase("%(truck)s: %(step)s", truck=truck.vehicle or truck, step=as_phrase(wait.label)),
                    truck.get_absolute_url(),
                )
        if approved := declaration.issues.filter(state="approved").first():
            return Step(_("Issue the warrants"), f"{approved.get_absolute_url()}issue/")
        if name := self._next_action():
            action = declarations.actions[name]
            return Step(action.label, action_url(action, declaration))
        return None

    def _next_action(self) -> str:
        declaration, cuts = self.declaration, self.proposal.cuts
        is_approved = declaration.state == Declaration.State.APPROVED
        if declaration.expects_more or declaration.open_through:
            return "log-arrival"
        if remedy := next((lack.remedy for lack in self.proposal.lacks if lack.remedy), ""):
            return remedy
        if self.is_too_large or any(not cut.lacks for cut in cuts):
            return "apply-for-warrants"
        if cuts or declaration.applied:
            return ""
        if not is_approved:
            return "finish"
        # Unlike or faulty goods can leave the last warrant short although the tonnes are all there.
        lightest = declaration.book.lightest_warrant()
        return "log-arrival" if declaration.quantity - declaration.warranted >= lightest else "close-intake"


def workbench_of(declaration: Declaration) -> Workbench:
    """Kept on the record, whose page and answer ask for it several times. An action replaces the record."""
    return vars(declaration).setdefault("_workbench", Workbench(declaration, clock.today()))
