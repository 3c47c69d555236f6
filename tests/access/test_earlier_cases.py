from tests.support.steps import factory_warrants, key_of


def test_a_buyer_cannot_find_the_sellers_earlier_cases_by_a_filter(api):
    warrants = factory_warrants(api, "AO", 1)
    called_off = api.do("owner", "transfers", "new", warrants=warrants, buyer="B001")
    api.do("owner", called_off, "withdraw")
    sale = api.do("owner", "transfers", "new", warrants=warrants, buyer="C002")

    def found(user, case):
        return [row["number"] for row in api.list(user, "warrants", case=key_of(case))]

    assert found("owner", called_off) == found("owner2", sale) == warrants
    assert found("owner2", called_off) == []
