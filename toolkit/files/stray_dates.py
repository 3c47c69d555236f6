"""The dates in what was not read of a file, since one of them may be the goods' true age."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from toolkit.files.account import Account

_DATE = re.compile(
    r"(?<!\d)(20\d\d)(?: ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)|(\d\d)(\d\d)(?=[日生产]|$))(?!\d)"
)
_BEFORE_THE_GOODS = re.compile("订[单货]|合同|下单|协议|order|contract", re.IGNORECASE)


def unread_dates(account: Account) -> Iterator[tuple[str, date]]:
    """Each with its column or cell. What the user has just dismissed is left out."""
    columns = [use for use in account.unread if use.is_remembered or not use.is_settled]
    columns = [use for use in columns if not _BEFORE_THE_GOODS.search(use.name)]
    texts = [(use.name, text) for use in columns for text in use.samples]
    texts += [(one.name, one.about) for one in account.remarks if one.name and not one.is_settled]
    for name, text in (one for one in texts if not _BEFORE_THE_GOODS.search(one[1])):
        for found in _DATE.finditer(text):
            with suppress(ValueError):
                yield name, date(*(int(part) for part in found.groups() if part))
