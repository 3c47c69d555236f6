from base64 import b32decode

from django_otp.oath import totp
from playwright.sync_api import expect

from exchange.installation import update_installation


def test_staff_enrol_then_use_the_admin_and_the_api_reference_under_the_policy(user, settings):
    settings.STAFF_NEED_SECOND_FACTOR = True
    update_installation(is_demo=False)
    staff = user("exchange")
    page = staff.page
    page.goto("/admin/exchange/user/")
    staff.sign_in_if_asked()
    assert page.get_by_alt_text("QR code").evaluate("picture => picture.naturalWidth") > 100
    page.get_by_label("One-time code").fill(f"{totp(b32decode(page.locator('.secret').inner_text())):06}")
    staff.press("Enter")
    staff.click(page.get_by_role("link", name="Continue"))
    expect(page.locator("#result_list")).to_contain_text("warehouse")

    # The real document takes seconds to draw, and is not what the policy could break.
    operation = {"get": {"responses": {"200": {"description": "Warrants"}}}}
    document = {"openapi": "3.0.3", "info": {"title": "Cangdan"}, "paths": {"/api/v1/warrants/": operation}}
    page.route("**/api/schema/*", lambda route: route.fulfill(json=document))
    page.goto("/api/docs/")
    page.locator(".opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"results"')
