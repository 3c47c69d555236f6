"""The form page of every action."""

from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from rulebook.errors import Refusal
from toolkit.actions.action import Action, Reply
from toolkit.actions.idempotency import fingerprint
from toolkit.exports.blanks import blank_for, import_kind
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import RecordField
from toolkit.forms.files import FileForm
from toolkit.web import readings, selections
from toolkit.web.display import as_html, fact_html
from toolkit.web.pages import actor_of
from toolkit.web.progress import reporting
from toolkit.web.resources import RESOURCES
from toolkit.web.submission import Submission


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def action_page(
    request: HttpRequest,
    action: Action[..., Any],
    key: str | None = None,
    *,
    template: str = "parts/action.html",
    return_to: str = "",
    context: dict[str, Any] | None = None,
) -> HttpResponse:
    actor, resource = actor_of(request), RESOURCES[action.process.model]
    subject = None if key is None else resource.find(actor, key)
    if not action.by.includes(actor, subject):
        raise PermissionDenied(action.obstacle(actor, subject))
    back = return_to or (subject.get_absolute_url() if subject else resource.url)
    obstacle = ""
    selected_in, selected = selections.kept(request)
    held = None

    if request.method == "POST":
        files = readings.files_of(request, action.form)
        form = action.form(request.POST, files, actor=actor, subject=subject)
        submission = Submission(action, form)
        try:
            return _submit(request, submission, return_to, back)
        except Refusal as refusal:
            if isinstance(form, FileForm):
                held = readings.keep(request, form, submission.accounts)
            form.show(refusal)
    else:
        form = action.form(actor=actor, subject=subject)
        form.prepare_page()
        _prefill(form, request)
        held = readings.resume(request, form)
        if selected_in in form.fields:
            form.initial[selected_in] = selected
        elif "selection" in request.GET:
            messages.error(request, _("That selection is no longer kept. Select the rows again."))
        obstacle = action.obstacle(actor, subject)

    page = {
        "resource": resource,
        "action": action,
        "record": subject,
        "summary": [
            (fact.label, fact_html(fact, subject, brief=True)) for fact in resource.column_facts if subject
        ],
        "form": form,
        "briefing": [(title, as_html(grid)) for title, grid in form.briefing() if grid.rows],
        "obstacle": obstacle,
        "back": back,
        "idempotency_key": uuid4(),
        "blank": form.is_multipart() and blank_for(action),
        "import_kind": import_kind(action),
        **readings.context_of(form, held),
        "selected_in": selected_in,
        "selected_count": len(selected) if request.method != "POST" else 0,
    }
    return render(request, template, (context or {}) | page)


def _submit(request: HttpRequest, submission: Submission, return_to: str, back: str) -> HttpResponse:
    def present(reply: Reply) -> dict[str, Any]:
        return {
            "url": return_to or (reply.subject.get_absolute_url() if reply.subject else back),
            "message": str(reply.message or submission.action.done),
            "warns": reply.warns,
            "dry_run": bool(reply.data.get("dry_run")),
        }

    key = request.POST.get("idempotency_key", "")
    form = submission.form
    with reporting(request.user, key):
        answer = submission.answer_once(key, fingerprint(request.path, request.POST, form.files), present)
    if submission.secret:
        return render(request, "parts/secret.html", answer | {"secret": submission.secret})
    if submission.page:
        template, context = submission.page
        return render(request, template, context | readings.beside_result(request, form, submission.accounts))
    (messages.warning if answer.get("warns") else messages.success)(request, answer["message"])
    url = answer["url"]
    if isinstance(form, FileForm) and answer.get("dry_run"):
        url = readings.back_to_form(request, form, submission.accounts)
    elif isinstance(form, FileForm) and submission.accounts:
        readings.show_next(request, form, submission.accounts, submission.subject)
    if "X-Upload" in request.headers:
        # The uploading script would follow a redirect unseen, and use up the message.
        return JsonResponse({"url": url})
    return redirect(url)


def _prefill(form: ActionForm, request: HttpRequest) -> None:
    """Take values from the link that led here, and make any choice that has only one answer."""
    for name, field in form.fields.items():
        if name in request.GET:
            form.initial[name] = field.widget.value_from_datadict(request.GET, request.FILES, name)
        elif isinstance(field, RecordField) and field.required and not field.initial:
            form.initial[name] = field.sole_choice()
