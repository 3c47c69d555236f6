"""The template of a factory's list of trucks."""

from django.utils.translation import gettext_lazy as _

from receipts.pickups.truck_lists import TrucksForm, truck_columns
from toolkit.exports.blanks import blank

blank("trucks", _("List of trucks"), TrucksForm)(truck_columns)
