from datetime import date, timedelta

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.participants.access import Role, is_exchange, seen_by
from exchange.participants.models import Participant
from exchange.products import Origin
from rulebook.catalog import product_codes, rulebook_for
from rulebook.schema import Rulebook
from toolkit.actors import Actor
from toolkit.db.fields import CitationField, PhraseField, QuantityField
from toolkit.db.records import EVERYTHING, NOTHING, Case, Record, Tracked
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility
from warehouses.goods import Goods
from warehouses.transport import Carried


def _ended_lately(day: date) -> models.Q:
    """Takes in every declaration whose goods can still be logged late, since its last day is no column."""
    lately = day - timedelta(days=60)
    marks = {f"{name}__gte": lately for name in ("approved_on", "extended_through", "open_through")}
    return models.Q(**marks, approval_days__gt=30, _connector=models.Q.OR)


class Depositor(Tracked):
    """A person whom a producer or an importing bank has named to bring its bars to a vault."""

    slug = "depositors"
    key_field = "code"
    linked = False

    code = models.CharField(_("code"), max_length=20, unique=True)
    name = models.CharField(_("name"), max_length=120)
    id_ending = models.CharField(_("ID ends in"), max_length=4)
    company = models.CharField(_("producer or importing bank"), max_length=120)
    origin = models.CharField(_("brings"), max_length=10, choices=Origin)
    active = models.BooleanField(_("active"), default=True)

    class Meta:
        verbose_name = _("gold depositor")
        verbose_name_plural = _("gold depositors")

    def __str__(self) -> str:
        return f"{self.name} · {self.company}"

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        """A vault sees who may come while it expects bars, and otherwise only those who came."""
        if is_exchange(actor):
            return EVERYTHING
        if actor.role != Role.WAREHOUSE:
            return NOTHING
        of_bars = Declaration.objects.filter(
            facility__operator=actor.party_id,
            product__in=[code for code in product_codes() if rulebook_for(code, actor.day).bullion],
        )
        late = [one.pk for one in of_bars.filter(_ended_lately(actor.day)) if one.may_log_late(actor.day)]
        expected = of_bars.filter(models.Q(state=Declaration.State.APPROVED) | models.Q(pk__in=late))
        came = Arrival.objects.filter(facility__operator=actor.party_id, depositor__isnull=False)
        return models.Q(models.Exists(expected), active=True) | models.Q(pk__in=came.values("depositor"))


class Arrival(Goods, Carried, Case):
    slug = "arrivals"
    prefix = "DH"
    opposed = ("owner", "facility__operator")

    class State(models.TextChoices):
        LOGGED = "logged", _("Logged")
        ISSUING = "issuing", _("Warrants applied for")
        WARRANTED = "warranted", _("Under warrants")
        STOCKED = "stocked", _("In stock, under no warrant")
        VOID = "void", _("Makes no warrant")

    class Listing(models.TextChoices):
        PREVIEW = "preview", _("In preview")
        COMMITTED = "committed", _("Committed")

    UNFINISHED = (State.LOGGED, State.ISSUING)
    MAY_LACK_PAPERS = (State.LOGGED, State.STOCKED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.LOGGED)
    declaration = models.ForeignKey(
        Declaration, models.PROTECT, verbose_name=_("declaration"), related_name="arrivals"
    )
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    arrived_on = models.DateField(_("arrived on"))
    quantity = QuantityField(_("quantity"))
    """What counts against the declaration: as logged, until its sound pieces are in stock."""
    sole = models.BooleanField(default=True)
    """Whether it is the whole of its declaration. The work on many trucks is done on the declaration."""
    lot = models.CharField(_("inspection lot"), max_length=60, blank=True, default="")
    """For goods in tanks: its lot among all the trucks of its declaration, if it is in one."""
    slot = models.CharField(_("slot or tank"), max_length=40, blank=True)
    forms = models.JSONField(default=list)
    """For a product that comes in several forms, the keys of those on the packing list."""
    depositor = models.ForeignKey(
        Depositor, models.PROTECT, verbose_name=_("depositor"), null=True, related_name="+"
    )
    listing = models.CharField(_("packing list"), max_length=10, choices=Listing, blank=True)
    papers = models.JSONField(default=list)
    """The keys of the required documents that have been uploaded."""
    signed = models.JSONField(default=list)
    """The keys of the checklist items that staff have signed for."""
    by_hand = models.JSONField(default=list)
    """The keys of the checks that its packing list gives too little to compute."""

    class Meta:
        verbose_name = _("arrival")
        verbose_name_plural = _("arrivals")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator")

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.arrived_on)

    @property
    def in_pieces(self) -> bool:
        return self.book.liquid is None

    @property
    def customs_status(self) -> str:
        return "bonded" if self.bonded else self.origin


class OfArrival(Record):
    """A part of an arrival, seen by those who see the arrival."""

    class Meta:
        abstract = True

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "arrival__owner", "arrival__facility__operator")


class Group(OfArrival, Goods):
    """The pieces that are to make one warrant."""

    slug = "proposed-warrants"

    arrival = models.ForeignKey(Arrival, models.PROTECT, verbose_name=_("arrival"), related_name="groups")
    position = models.PositiveIntegerField(_("proposed warrant"))
    weight = QuantityField(_("weight"))
    piece_count = models.PositiveIntegerField(pgettext_lazy("how many", "pieces"))
    slot = models.CharField(_("slot"), max_length=40, blank=True)
    lot = models.CharField(_("inspection lot"), max_length=60, blank=True)

    class Meta:
        verbose_name = _("proposed warrant")
        verbose_name_plural = _("proposed warrants")
        constraints = [models.UniqueConstraint(fields=["arrival", "position"], name="one_group_a_position")]

    def __str__(self) -> str:
        return f"{self.arrival} · {self.position}"


class ListedRow(OfArrival):
    """One row of a packing list. It becomes a piece in stock at the commit."""

    slug = "listed-pieces"

    arrival = models.ForeignKey(Arrival, models.PROTECT, verbose_name=_("arrival"), related_name="rows")
    row = models.PositiveIntegerField(_("row"))
    number = models.CharField(_("piece number"), max_length=60)
    producer = models.CharField(_("producer"), max_length=120, blank=True)
    batch = models.CharField(_("batch"), max_length=60, blank=True)
    slot = models.CharField(_("slot"), max_length=40, blank=True)
    weight = QuantityField(_("weight that counts"), null=True)
    position = models.PositiveIntegerField(_("proposed warrant"), null=True)
    lot = models.CharField(_("inspection lot"), max_length=60, blank=True)
    faulty = models.BooleanField(_("has a problem"), default=False)
    cells = models.JSONField()
    """Everything else that the row said."""
    entered = models.JSONField(default=dict)
    """The cells as they were entered, where checking filled them in, respelt or split them."""
    unread = models.JSONField(default=dict)
    """The text of each cell that could not be read."""
    pinned = models.BooleanField(default=False)
    """Whether its proposed warrant, or its being in none, was settled by hand."""
    placed = models.BooleanField(default=False)
    """Whether its slot was assigned by hand."""

    class Meta:
        verbose_name = _("listed piece")
        verbose_name_plural = _("listed pieces")
        indexes = [models.Index(fields=["arrival", "position"], name="listed_rows_by_group")]

    def __str__(self) -> str:
        return self.number


class Finding(OfArrival):
    """Something wrong with a packing list, one of its rows, or a group made by hand."""

    slug = "list-problems"

    class Kind(models.TextChoices):
        FILE = "file", _("Correct the file")
        GROUP = "group", _("Move pieces")
        PIECE = "piece", _("Keeps the piece out")
        NOTE = "note", _("Note only")

    arrival = models.ForeignKey(Arrival, models.PROTECT, verbose_name=_("arrival"), related_name="findings")
    row = models.PositiveIntegerField(_("row"), null=True)
    position = models.PositiveIntegerField(_("proposed warrant"), null=True)
    kind = models.CharField(_("effect"), max_length=5, choices=Kind)
    message = PhraseField(_("problem"))
    citation = CitationField(null=True)
    of_file = models.BooleanField(default=False)
    """Whether reading the file found it, so that checking the rows again cannot."""
    total = models.JSONField(null=True)
    """For a file's total that is not borne out: what it states, so that it can be checked again."""

    class Meta:
        verbose_name = _("packing list problem")
        verbose_name_plural = _("problems and notes on the packing list")
