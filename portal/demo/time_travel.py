"""In the demo alone, anyone can move the calendar on, to see what the day-end does."""

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.installation import Installation, installation, update_installation
from portal.dayend.closing import close_days
from portal.dayend.models import ClosedDay
from portal.demo.market import publish_prices
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Process
from toolkit.actions.remedies import final
from toolkit.actors import SYSTEM, Actor, Who
from toolkit.db.locking import lock
from toolkit.forms.base import ActionForm
from toolkit.scope import forget

IN_THE_DEMO = Who(Phrase("a user of the demo"), lambda _actor, _subject: installation().is_demo)


class AdvanceForm(ActionForm):
    days = forms.IntegerField(label=_("Days"), min_value=1, max_value=200, initial=1)
    prices = forms.BooleanField(
        label=_("Publish made-up prices for those days"), required=False, initial=True
    )


@Process(ClosedDay).start(
    _("Move the demo's date on"),
    name="advance",
    done=_("The date has moved on"),
    by=IN_THE_DEMO,
    form=AdvanceForm,
    help=_("The day-end runs for each day that passes. There is no way back."),
    remedy=final(Phrase("Days that have been closed are sealed.")),
)
def advance(actor: Actor, *, days: int, prices: bool = True) -> Reply:
    lock(Installation.objects.all())
    forget()
    for _day in range(days):
        if prices:
            publish_prices(SYSTEM, actor.day)
        update_installation(days_ahead=installation().days_ahead + 1)
        close_days()
    return Reply(message=Phrase("It is now %(day)s.", day=actor.day), data={"today": str(actor.day)})
