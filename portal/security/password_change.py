"""A signed-in user may have left their desk, so guesses at the old password count toward the lockout."""

from typing import Any

from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import ValidationError

from exchange.participants import lockout


class CountedPasswordChangeForm(PasswordChangeForm):
    def clean_old_password(self) -> Any:
        username = self.user.get_username()
        try:
            lockout.spend_try(username)
        except lockout.LockedOut as refusal:
            raise ValidationError(str(refusal)) from None
        password = super().clean_old_password()
        lockout.refund_try(username)
        return password
