import pytest

from warehouses.declarations.models import Declaration

BODY = {
    "owner": "C001",
    "facility": "DEPOT",
    "product": "BU",
    "quantity": "2000",
    "expected_on": "2026-06-01",
}
KEY = {"Idempotency-Key": "one"}


def test_a_repeated_call_acts_once_and_gets_the_same_answer(api):
    first, second = (api.post("member", "declarations", "new", BODY, **KEY) for _ in range(2))
    assert (first.status_code, first.json()) == (second.status_code, second.json())
    assert Declaration.objects.count() == 1


def test_a_key_cannot_be_used_for_another_body(api):
    api.post("member", "declarations", "new", BODY, **KEY)
    assert api.post("member", "declarations", "new", BODY | {"quantity": "10"}, **KEY).status_code == 409


def test_a_refused_call_does_not_use_up_its_key(api):
    assert api.post("member", "declarations", "new", BODY | {"quantity": "0"}, **KEY).status_code == 400
    assert api.post("member", "declarations", "new", BODY, **KEY).status_code == 201


def test_a_form_sent_twice_acts_once(pages):
    browser = pages.browser("member")
    first, second = (browser.post("/declarations/new/", BODY | {"idempotency_key": "k"}) for _ in range(2))
    assert first.url == second.url == Declaration.objects.get().get_absolute_url()


def test_a_failed_form_keeps_what_was_typed_as_text(pages):
    typed = BODY | {"quantity": "0", "producer": '"><script>alert(1)</script>'}
    html = pages.browser("member").post("/declarations/new/", typed).content.decode()
    assert 'value="&quot;&gt;&lt;script&gt;alert(1)&lt;/script&gt;"' in html


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (b"{", 400, "not valid JSON"),
        (b"[]", 400, "JSON object"),
        (b"[" * 100_000, 400, "not valid JSON"),
        (b'{"quantiy": 1}', 400, "quantiy: There is no such input"),
        (b'{"quantity": [1]}', 400, "quantity: Give a plain value"),
        (b'{"producer": "\\ud800"}', 400, "not valid JSON"),
        (b'{"producer": "\\u0000", "owner": "\\u0000"}', 400, "producer: Null"),
        (b" " * 3_000_000, 413, "too large"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_malformed_body_gets_a_clear_answer(api, body, status, message):
    response = api.client("member").post("/api/v1/declarations/", body, "application/json")
    assert response.status_code == status
    assert message in response.json()["error"]
