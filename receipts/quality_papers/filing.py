"""A certificate for goods that came with none: a factory's, or those of an opening register."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import OPERATING_ROLES, role
from receipts.particulars.amending import kept_by, tell_holders
from receipts.pieces.models import WarrantPiece
from receipts.quality_papers.models import Certificate
from receipts.warrants.claims import WarrantsField
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.uploads import UploadField

certificates = Process(Certificate)


class CertificateForm(ActionForm):
    warrants = WarrantsField(spot_too=True, claimed_too=True, help_text=_("Of one product, at one facility."))
    file = UploadField(
        label=_("Producer's quality certificate"),
        help_text=_("Whoever comes to hold these goods can read it."),
    )


@certificates.start(
    _("File a quality certificate"),
    done=_("Certificate filed"),
    by=role(Phrase("a facility's staff"), *OPERATING_ROLES),
    form=CertificateForm,
    help=_("It is kept beside any others, and changes no date or validity."),
    remedy=put_right_by("warrants/withhold-paper"),
)
def file_certificate(actor: Actor, *, warrants: Sequence[Warrant], file: Any) -> Certificate:
    warrants = kept_by(actor, warrants)
    if len({(one.facility_id, one.product) for one in warrants}) != 1:
        raise Refusal(Phrase("Name warrants of one product, at one facility."), field="warrants")
    first = warrants[0]
    certificate = Certificate.objects.create(
        facility=first.facility, product=first.product, filed_on=actor.day
    )
    # One piece stands for its warrant's goods, since gold warrants trade their bars all together.
    a_piece = dict(
        WarrantPiece.objects.filter(warrant__in=warrants).order_by("-pk").values_list("warrant", "piece")
    )
    certificate.pieces.add(*a_piece.values())
    certificate.warrants.add(*(one for one in warrants if one.pk not in a_piece))
    attach(actor, certificate, _("Producer's quality certificate"), file)
    tell_holders(actor, warrants, lambda _warrant: Phrase("The keeper filed a quality certificate"))
    return certificate
