"""What the keeper adds to its warrants as it issues them."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from receipts.particulars.forms import PackagesForm
from receipts.particulars.models import Particulars
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit.grids import Grid
from toolkit.wording import Text
from warehouses.keeper_seals.models import KeeperSeal


class IssuingForm(PackagesForm):
    def prepare(self) -> None:
        if self.subject is None:
            return
        in_bulk = rulebook_for(self.subject.product, self.actor.day).liquid
        if in_bulk:
            del self.fields["packaging"]
        if in_bulk or self.subject.declaration_id:
            del self.fields["piece_count"]

    def prepare_page(self) -> None:
        """A facility packs a producer's goods alike from one issue to the next."""
        issue = self.subject
        alike = {"warrants__product": issue.product, "warrants__producer": issue.producer}
        earlier = Particulars.objects.filter(facility=issue.facility_id, **alike).exclude(packaging="")
        self.initial["packaging"] = earlier.order_by("pk").values_list("packaging", flat=True).last()
        if self.actor.party_id == issue.facility.operator_id:
            self.initial["issued_at"] = issue.facility.region

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        rows = [{"problem": one} for one in self._foreseen_gaps()]
        yield _("The warrants would be incomplete"), Grid({"problem": _("What")}, rows)

    def _foreseen_gaps(self) -> Iterator[Phrase]:
        issue = self.subject
        keeper = issue.facility.operator_id
        if self.actor.party_id != keeper:
            yield Phrase("Only the keeper can put its seal on them. It will be asked to.")
        elif not KeeperSeal.in_use_by(keeper):
            yield Phrase("You have no seal in use. A manager sets one under Keepers' seals.")
        if not issue.owner.address:
            yield Phrase("The depositor has no address on record. It will be asked for one.")
