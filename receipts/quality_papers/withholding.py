"""An invoice uploaded as a certificate must not follow the goods, nor may a keeper hide a bad report."""

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY
from receipts.quality_papers.following import provenance_of
from receipts.quality_papers.models import WithheldPaper
from receipts.warrants.models import Warrant
from receipts.warrants.process import warrants
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.documents import Document


def _papers(warrant: Warrant) -> dict[str, Document]:
    provenance = provenance_of(warrant)
    return {str(one.pk): one for one in provenance.papers(provenance.inspections(), withheld_too=True)}


def _has_papers(actor: Actor, warrant: Warrant) -> None:
    if not _papers(warrant):
        raise Refusal(Phrase("No certificate or report follows these goods."))


class PaperField(forms.ChoiceField):
    def describe(self, value: str) -> str:
        return f"#{value}"


class WithholdingForm(CorrectionForm):
    paper = PaperField(label=_("Document"), help_text=_("In the API, the number at the end of its address."))
    restore = forms.BooleanField(label=_("Let it follow the goods again"), required=False)

    def prepare(self) -> None:
        papers = _papers(self.subject) if self.subject else {}
        self.choices_of("paper").choices = [
            (key, f"#{key} {one.label}: {one.name}") for key, one in papers.items()
        ]


@correction(
    warrants,
    _("Withhold a misfiled paper"),
    name="withhold-paper",
    by=THE_FACILITY | EXCHANGE,
    check=_has_papers,
    form=WithholdingForm,
    costs=for_the_exchange,
    help=_("For a file that is not the certificate or report that it was uploaded as. The exchange decides."),
)
def withhold_paper(
    actor: Actor, warrant: Warrant, asked: Correction, *, paper: str, restore: bool = False
) -> None:
    if (document := _papers(warrant).get(paper)) is None:
        raise Refusal(Phrase("No such paper follows these goods."), field="paper")
    if WithheldPaper.objects.filter(document=document).exists() != restore:
        raise Refusal(Phrase("That is what is recorded."), field="paper")
    if restore:
        WithheldPaper.objects.filter(document=document).delete()
    else:
        WithheldPaper.objects.create(document=document)
    asked.told.add(warrant.holder, warrant.facility.operator)
