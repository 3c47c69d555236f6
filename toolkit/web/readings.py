"""How a file was read, on the page that took it and on the one that follows."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.datastructures import MultiValueDict

from toolkit.exports.wording import header_of
from toolkit.files.account import IGNORE, Account
from toolkit.forms.base import ActionForm
from toolkit.forms.files import FileForm
from toolkit.forms.uploads import DataFileField
from toolkit.web.held_files import Held, held_for, hold

# A page shows no more than these, and the API and the command give everything.
MOST_FILES = 5
MOST_COLUMNS = 150
JUST_READ = "file just read"
_NOT_KEPT = ("csrfmiddlewaretoken", "idempotency_key", "held", "dry_run")


def files_of(request: HttpRequest, form: type[ActionForm]) -> MultiValueDict[str, Any]:
    """The uploads and, for an input that has none, the files sent before, unless rows are pasted."""
    files: MultiValueDict[str, Any] = MultiValueDict(dict(request.FILES.lists()))
    if not request.POST.get("pasted", "").strip() and (
        held := held_for(request.user, request.POST.get("held", ""))
    ):
        for name in _file_inputs(form):
            if name not in files and (earlier := held.files(name)):
                files.setlist(name, earlier)
    return files


def _file_inputs(form: type[ActionForm]) -> list[str]:
    return [name for name, field in form.base_fields.items() if isinstance(field, DataFileField)]


def keep(
    request: HttpRequest, form: FileForm, accounts: Sequence[Account], *, with_files: bool = True
) -> Held:
    sound = [name for name in _file_inputs(type(form)) if with_files and name not in form.errors]
    uploads: Any = form.files
    return hold(
        request.user,
        MultiValueDict({name: uploads.getlist(name) for name in sound if name in uploads}),
        path=request.path,
        inputs={
            name: values for name, values in request.POST.lists() if with_files and name not in _NOT_KEPT
        },
        reports=reports_of(accounts),
    )


def reports_of(accounts: Sequence[Account]) -> list[dict[str, Any]]:
    """Those with something to decide come first."""
    ordered = sorted(accounts, key=lambda account: (not account.undecided(), not account.notes()))
    return [_report(account) for account in ordered[:MOST_FILES] if account.columns or account.remarks]


def _report(account: Account) -> dict[str, Any]:
    labels = {column.key: header_of(column) for column in account.wanted}
    uses = sorted(account.columns, key=lambda use: (bool(use.key), use.is_settled, not use.concern))
    columns = [
        {
            "name": use.name,
            "place": use.place,
            "samples": ", ".join(use.samples),
            "read_as": use.key and labels.get(use.key, use.name),
            "choice": use.choice if use.key else IGNORE if use.is_settled else "",
            "is_remembered": use.is_remembered and use.is_settled,
            "suggests": "" if use.is_settled or not use.concern else str(use.concern.wording),
        }
        for use in uses[:MOST_COLUMNS]
    ]
    remarks = [
        {
            "message": str(one.message),
            "name": one.name if one.can_be_dismissed else "",
            "is_settled": one.is_settled,
            "matters": one.can_be_dismissed and not one.is_settled,
        }
        for one in account.remarks
    ]
    return {
        "file": account.file,
        "unread": [column for column in columns if not column["read_as"]],
        "read": [column for column in columns if column["read_as"]],
        "more_columns": max(len(uses) - MOST_COLUMNS, 0),
        "facts": [str(note) for note in account.about_facts()],
        "remarks": remarks,
        "keys": list(labels.items()),
        "is_clean": not account.notes(),
    }


def back_to_form(request: HttpRequest, form: FileForm, accounts: Sequence[Account]) -> str:
    """After a dry run: the address of the form as it was filled in, with its files and their report."""
    return f"{request.path}?held={keep(request, form, accounts).token}"


def resume(request: HttpRequest, form: ActionForm) -> Held | None:
    """Fills a blank form in as it was sent. Another form takes only the file, or its pasted rows."""
    held = held_for(request.user, request.GET.get("held", ""))
    if not (held and isinstance(form, FileForm)):
        return None
    sent: MultiValueDict[str, str] = MultiValueDict(held.about["inputs"])
    for name, field in form.fields.items():
        is_kept = held.about["path"] == request.path or name == "pasted"
        if is_kept and name not in _NOT_KEPT and not isinstance(field, forms.FileField):
            form.initial[name] = field.widget.value_from_datadict(sent, MultiValueDict(), name)
    return held


def context_of(form: ActionForm, held: Held | None) -> dict[str, Any]:
    if not isinstance(form, FileForm):
        return {}
    for name in held.about["names"].keys() & form.fields.keys() if held else ():
        form.fields[name].required = False
    has_button = "dry_run" in form.fields and form.fields["dry_run"].widget.is_hidden
    return {"held": held, "reports": held and held.about["reports"], "offers_dry_run": has_button}


def beside_result(request: HttpRequest, form: ActionForm, accounts: Sequence[Account]) -> dict[str, Any]:
    """For an action that answers with a page of its own."""
    if not (isinstance(form, FileForm) and accounts):
        return {}
    held = keep(request, form, accounts)
    return {"reports": held.about["reports"], "again": f"{request.path}?held={held.token}"}


def show_next(request: HttpRequest, form: FileForm, accounts: Sequence[Account], subject: Any) -> None:
    url = form.read_again_at(subject)
    request.session[JUST_READ] = [keep(request, form, accounts, with_files=bool(url)).token, url]


def just_read(request: HttpRequest) -> dict[str, Any]:
    """Once, for the page that follows."""
    token, url = request.session.pop(JUST_READ, ("", ""))
    held = held_for(request.user, token)
    return {"reports": held.about["reports"], "again": url and f"{url}?held={token}"} if held else {}
