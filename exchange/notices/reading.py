"""What users do with their notices."""

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.models import EmailOptOut, Notice
from exchange.participants.access import ANY_USER
from exchange.participants.models import User
from exchange.participants.services import users
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import BINDS_NOBODY, DO_IT_AGAIN
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm

notices = Process(Notice)
ITS_RECIPIENT = Who(Phrase("its recipient"), lambda actor, notice: notice.recipient_id == actor.party_id)
ONESELF = Who(Phrase("the user"), lambda actor, user: user == actor.user)


class ReadForm(ActionForm):
    through = forms.IntegerField(
        label=_("Last notice seen"), required=False, min_value=1, max_value=2**62, widget=forms.HiddenInput
    )


@notices.start(
    _("Mark all as read"),
    name="read",
    done=_("Marked as read"),
    by=ANY_USER,
    form=ReadForm,
    remedy=BINDS_NOBODY,
)
def mark_all_read(actor: Actor, *, through: int | None = None) -> None:
    """With `through`, a notice that came after the page was shown stays unread."""
    unread = Notice.visible_to(actor).filter(read=False)
    (unread.filter(pk__lte=through) if through else unread).update(read=True)


@notices.action(_("Mark as read"), done=_("Marked as read"), by=ITS_RECIPIENT, remedy=BINDS_NOBODY)
def mark_read(actor: Actor, notice: Notice) -> None:
    notice.read = True


class EmailForm(ActionForm):
    edits = True

    email = forms.EmailField(label=_("Email"), max_length=254, required=False)
    by_email = forms.BooleanField(label=_("Send me notices by email"), required=False)

    def prepare(self) -> None:
        self.fields["by_email"].initial = not hasattr(self.subject, "email_opt_out")


@users.action(
    _("Email settings"),
    name="email",
    done=_("Email settings changed"),
    by=ONESELF,
    form=EmailForm,
    remedy=DO_IT_AGAIN,
)
def set_email(actor: Actor, user: User, *, email: str, by_email: bool) -> None:
    if by_email and not email:
        raise Refusal(Phrase("Give the address to send them to."), field="email")
    user.email = email
    if by_email:
        EmailOptOut.objects.filter(user=user).delete()
    else:
        EmailOptOut.objects.get_or_create(user=user)
