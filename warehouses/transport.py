"""What carries goods through the gate, either way, and what the weighbridge made of it."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.db.fields import FigureField
from toolkit.forms import fields
from toolkit.forms.base import ActionForm
from toolkit.web.facts import derived

TRUCK_FIELDS = ("vehicle", "mode", "ticket", "gross", "tare")
# A ticket may be off by half a piece, within these shares. The figures are our own.
TICKET_SHARES = (Decimal("0.01"), Decimal("0.05"))
_DASH_IN_A_PLATE = re.compile(r"(?<=^[\u4e00-\u9fff][A-Z])-(?=[A-Z0-9]{4})")


class Mode(models.TextChoices):
    TRUCK = "truck", _("Open truck")
    CONTAINER = "container", _("Container")
    RAIL = "rail", _("Rail")
    VESSEL = "vessel", _("Vessel or pipeline")


class Carried(models.Model):
    """One truck, wagon or cargo. A weighbridge ticket is in tonnes, whatever the product's unit."""

    vehicle = models.CharField(_("vehicle"), max_length=40, blank=True, default="")
    mode = models.CharField(_("mode of transport"), max_length=10, choices=Mode, blank=True, default="")
    ticket = models.CharField(_("weighbridge ticket"), max_length=40, blank=True, default="")
    gross = FigureField(_("gross on the ticket (t)"), null=True)
    tare = FigureField(_("tare on the ticket (t)"), null=True)

    class Meta:
        abstract = True

    @derived(_("net on the ticket (t)"))
    def net(self) -> Decimal | None:
        return None if self.gross is None or self.tare is None else self.gross - self.tare

    def is_off_its_ticket(self, tonnes: Decimal, pieces: int) -> bool:
        """So far that there is a piece too many or too few, or the ticket is another truck's."""
        if self.net is None or not pieces:
            return False
        least, most = (tonnes * share for share in TICKET_SHARES)
        return abs(self.net - tonnes) > max(least, min(tonnes / pieces / 2, most))

    def ticket_problems(self) -> Iterator[Problem]:
        if (self.gross is None) != (self.tare is None):
            message = Phrase("Give both the gross and the tare, or neither.")
            yield Problem(message, "gross" if self.gross is None else "tare")
        elif self.net is not None and self.net <= 0:
            yield Problem(Phrase("The gross must be more than the tare. Are the two swapped?"), "gross")


def plate(text: str) -> str:
    """One spelling for 沪A·12345, 沪a 12345, 沪A-12345 and 沪Ａ１２３４５."""
    signs = (sign for sign in fields.half_width(text).upper() if not (sign.isspace() or sign in "·•・."))
    return _DASH_IN_A_PLATE.sub("", "".join(signs))


class VehicleField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        usual: dict[str, Any] = {"label": _("Vehicle"), "help_text": _("The plate, or the wagon's number.")}
        super().__init__(max_length=40, **usual | options)

    def to_python(self, value: Any) -> str:
        return plate(super().to_python(value) or "")


class ModeField(forms.ChoiceField):
    def __init__(self, **options: Any) -> None:
        usual: dict[str, Any] = {"label": _("Mode of transport"), "required": False}
        super().__init__(choices=[("", "—"), *Mode.choices], **usual | options)


class TruckForm(ActionForm):
    vehicle = VehicleField(required=False)
    mode = ModeField()
    ticket = forms.CharField(
        label=_("Weighbridge ticket"),
        max_length=40,
        required=False,
        widget=forms.TextInput({"data-scanned": True}),
    )
    gross = fields.QuantityField(label=_("Gross (t)"), required=False)
    tare = fields.QuantityField(label=_("Tare (t)"), required=False)
