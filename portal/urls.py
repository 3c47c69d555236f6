from django.contrib import admin
from django.contrib.auth import views as auth
from django.urls import include, path, reverse_lazy
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from portal.calc_api import CalcEndpoint
from portal.demo.guide import guide
from portal.health import health
from portal.security.password_change import CountedPasswordChangeForm
from portal.security.sign_in import SignIn, admin_sign_in
from toolkit.api.endpoints import api_routes
from toolkit.web.pages import download
from toolkit.web.routes import OWN_ENDPOINTS, page_routes

api = [path("calc/<str:name>/", CalcEndpoint.as_view(), name="calc"), *OWN_ENDPOINTS, *api_routes()]

handler400 = "portal.security.sizes.bad_request"

urlpatterns = [
    path("login/", SignIn.as_view(), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path(
        "password/",
        auth.PasswordChangeView.as_view(
            form_class=CountedPasswordChangeForm,
            template_name="password.html",
            success_url=reverse_lazy("home"),
        ),
        name="password",
    ),
    path("demo/", guide, name="demo"),
    path("documents/<int:pk>/", download, name="document"),
    path("healthz", health, name="health"),
    path("admin/login/", admin_sign_in, name="admin-login"),
    # The admin's own form would not count wrong guesses.
    path("admin/password_change/", admin.site.admin_view(RedirectView.as_view(pattern_name="password"))),
    path("admin/", admin.site.urls),
    path("api/v1/", include((api, "api"))),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path(
        "api/docs/",
        SpectacularSwaggerSplitView.as_view(url_name="schema", template_name="security/api_docs.html"),
        name="api-docs",
    ),
    *page_routes(),
]
