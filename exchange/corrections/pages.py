from django.db.models import Q

from exchange import menus
from exchange.corrections.models import Correction
from toolkit.actors import Actor
from toolkit.db.records import Numbered
from toolkit.web.resources import Menu, Resource


class Corrections(Resource):
    model = Correction
    columns = ("number", "kind", "subject_key", "proposer", "opened_on", "state")
    details = ("reason", "respondent", "made_on", "changes", "effects")
    filters = ("state", "kind", "opened_on")
    lookups = {"concerning": lambda key: Q(subject_key=key) | Q(case_key=key)}
    search = ("number", "subject_key", "case_key")
    listed_under = {Numbered: "concerning"}
    menu = Menu(menus.DISPUTES, 5)

    def find(self, actor: Actor, key: str) -> Correction:
        correction: Correction = super().find(actor, key)
        correction.reader = actor
        return correction
