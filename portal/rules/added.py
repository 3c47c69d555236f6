"""Every process must follow the same added versions, or one case would get two answers."""

from django.conf import settings
from django.db import transaction

from exchange.installation import update_installation
from portal.rules.models import AdoptedVersion
from rulebook.catalog import added_versions
from rulebook.errors import Refusal
from rulebook.text import Phrase


def _adopted() -> dict[str, str]:
    return dict(AdoptedVersion.objects.values_list("name", "sha256"))


def lost_or_altered() -> list[str]:
    return sorted(name for name, digest in _adopted().items() if added_versions().get(name) != digest)


def require_adopted_versions() -> None:
    """A new file is adopted as it is first seen. Losing or altering one has to be meant."""
    if _adopted() == added_versions():
        return
    if names := lost_or_altered():
        message = Phrase(
            "This installation works under %(names)s, which this process did not find unchanged in "
            "%(folder)s. Put the files there and start it again. If the change is meant, run "
            "`cangdan rules --adopt`.",
            names=", ".join(names),
            folder=str(settings.RULES_FOLDER),
        )
        raise Refusal(message)
    adopt()


@transaction.atomic
def adopt() -> None:
    AdoptedVersion.objects.exclude(name__in=added_versions()).delete()
    for name, digest in added_versions().items():
        AdoptedVersion.objects.update_or_create(name=name, defaults={"sha256": digest})
    update_installation(waits_outdated=True)
