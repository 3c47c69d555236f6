from django import forms
from django.utils.translation import gettext_lazy as _

from receipts.warrants import claims
from toolkit.forms.base import ActionForm
from toolkit.forms.uploads import UploadField


class OrderForm(ActionForm):
    reference = forms.CharField(label=_("Document number"), max_length=80)
    document = UploadField(label=_("Legal document"))


class LiftForm(OrderForm, claims.SomeHeldForm):
    def prepare(self) -> None:
        self.choices_of("warrants").offer(self.subject.covered.select_related("facility").order_by("pk"))
