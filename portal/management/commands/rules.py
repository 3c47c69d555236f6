from argparse import ArgumentParser
from itertools import pairwise
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.utils.translation import gettext as _

from portal.management.base import PortalCommand, require_installation
from portal.rules import added
from portal.setup import has_data, has_pending_migrations
from rulebook.calc.calculator import today
from rulebook.catalog import added_versions, is_added, product_codes, versions
from rulebook.differences import differences


class Command(PortalCommand):
    help = _("Check the rulebook versions that you have added, and show what they change.")
    # It has to run when the folder and the database disagree, and before there is a database.
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--adopt",
            action="store_true",
            help=_("follow the folder as it is, after a file was changed or removed"),
        )

    def handle(self, *, adopt: bool, **options: Any) -> None:
        if not added_versions():
            self.say(_("No version has been added in %(folder)s.") % {"folder": settings.RULES_FOLDER})
        for code in product_codes():
            for before, book in pairwise(versions(code)):
                if is_added(book):
                    self.say(f"{code} {before.version} → {book.version}")
                    if book.version < today():
                        self.say("  " + _("Its day has passed, so it also governs open business since then."))
                    for each in differences(before, book):
                        self.say(f"  {each.key}: {each.before or '—'} → {each.after or '—'}")
        if adopt:
            require_installation()
            added.adopt()
            self.say(_("Adopted. Now restart every server and worker."))
        elif has_data() and not has_pending_migrations() and (names := added.lost_or_altered()):
            message = _(
                "Changed or removed since they were adopted: %(names)s. If that is meant, add --adopt."
            )
            raise CommandError(message % {"names": ", ".join(names)})
