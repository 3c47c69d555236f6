"""The templates and whole registers that import pages offer."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, StreamingHttpResponse
from django.views.decorators.http import require_safe

from toolkit import clock
from toolkit.actions.hooks import IMPORTERS
from toolkit.exports import FORMATS, download
from toolkit.exports.blanks import download_blank, register_title
from toolkit.exports.registers import EXPORTERS
from toolkit.web.pages import actor_of


@require_safe
def template_file(request: HttpRequest, name: str, extension: str) -> StreamingHttpResponse:
    if extension not in FORMATS:
        raise Http404
    return download_blank(name, extension, request.GET.get("product", ""))


@require_safe
def register_file(request: HttpRequest, name: str, extension: str) -> StreamingHttpResponse:
    if name not in EXPORTERS or extension not in FORMATS:
        raise Http404
    if not IMPORTERS[name].by.includes(actor_of(request), None):
        raise PermissionDenied(IMPORTERS[name].obstacle(actor_of(request)))
    exporter = EXPORTERS[name]
    return download(f"{register_title(name)} {clock.today()}", exporter.headers(), exporter.rows(), extension)
