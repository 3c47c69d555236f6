import pytest

from delivery.invoices.models import Invoice
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.disputes import deadlines
from tests.support.efp import completed
from tests.support.invoices import after_delivery, after_efp, held
from tests.support.steps import key_of
from tests.support.warrants import stock

STEPS = {"given_to": "exchange", "working_days": 2}
MARGIN = {"margin_percent": 10, "margin_days": 1}
LATE = {"fee_from": 2, "fee_per_mille": 1, "never_after": 6, "penalty_percent": 15}


def publish(portal, user="exchange", **terms):
    usual = {"product": "CU", "kind": "efp", "effective_from": "2026-05-11", "reference": "示例通知"}
    return portal.do(user, "invoice-terms", "new", **usual | terms)


def test_none_are_shipped_and_terms_reach_only_later_sales_of_their_kind(api, world):
    assert api.list("owner", "invoice-terms") == []
    publish(api, effective_from="2026-05-12", kind="delivery", **STEPS)
    completed(api, stock(world))
    assert not Invoice.objects.exists()
    assert deadlines(api, "owner", after_delivery(world, "CU")) == [("Send the invoice", "2026-05-19")]


def test_a_sale_is_invoiced_on_the_published_terms(portal, world):
    publish(portal, **STEPS, **MARGIN, **LATE, higher_fee_from=4, higher_fee_per_mille=2)
    invoice = after_efp(portal, world, "CU")
    assert "示例通知" in str(portal.read("owner", invoice)["due"])
    owed = []
    for day in ("05-15", "05-17", "05-18", "05-21"):
        world.go_to(day)
        owed.append(world.charges(key_of(invoice)))
    assert owed == [{}, {"invoice_late_fee": 75}, {"invoice_late_fee": 200}, {"invoice_penalty": 3750}]
    assert held(world) == 2500


def test_mistyped_terms_are_replaced_or_withdrawn_and_the_invoice_follows(api, world):
    publish(api, **STEPS, **MARGIN, **LATE)
    invoice = after_efp(api, world, "CU")
    world.go_to("05-21")

    def standing():
        return api.read("owner", invoice)["state"], held(world), world.charges(key_of(invoice))

    right = publish(api, **STEPS | {"working_days": 20}, **MARGIN | {"margin_percent": 4}, **LATE)
    assert standing() == ("awaited", 1000, {})
    api.do("exchange", right, "withdraw", reason="示例")
    assert (standing(), deadlines(api, "owner", invoice)) == (("untracked", 0, {}), [])
    publish(api, **STEPS, **LATE)
    assert standing() == ("never_given", 0, {"invoice_penalty": 3750})


@shows("AU 40")
def test_a_notice_supplies_the_late_charges_that_gold_takes_from_the_settlement_rules(api, world):
    publish(api, product="AU", **LATE)
    invoice = after_efp(api, world, "AU")
    world.go_to("05-21", day_end=False)
    api.do("exchange", invoice, "confirm")
    assert world.charges(key_of(invoice)) == {"invoice_late_fee": 9000}


def test_terms_that_are_incomplete_or_not_the_exchanges_to_set_are_refused(api, world):
    for terms, why in (
        ({"given_to": "buyer"}, "working_days.*need this too"),
        (STEPS | {"margin_days": 1}, "margin_percent"),
        (STEPS | {"penalty_percent": 20}, "fee_from"),
        (STEPS | LATE | {"higher_fee_from": 2, "higher_fee_per_mille": 2}, "starts after the first"),
        (STEPS | LATE | {"never_after": 1}, "before a fee starts"),
        ({"product": "AU", **STEPS}, r"settles this.*art\. 40"),
        ({"product": "AD", **LATE}, r"settles this.*art\. 29"),
        ({"user": "member", **STEPS}, "Only exchange staff"),
    ):
        with pytest.raises(Refused, match=why):
            publish(api, **terms)


def test_the_desk_shows_the_days_that_a_notice_sets(api, world):
    def invoice_days(contract):
        entries = api.read("owner", f"desk/{contract}")["timeline"]
        return [entry["ends"] for entry in entries if entry["kind"] == "invoice"]

    publish(api, **STEPS)
    terms = publish(api, kind="delivery", effective_from="2026-06-01", **STEPS, **MARGIN)
    assert (invoice_days("cu2605"), invoice_days("cu2606")) == ([], ["2026-06-16", "2026-06-17"])
    api.do("exchange", terms, "withdraw", reason="示例")
    assert invoice_days("cu2606") == []
