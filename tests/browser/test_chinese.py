from playwright.sync_api import expect


def test_a_member_changes_to_chinese_and_declares_goods(user):
    member = user("member").open("/declarations/")
    member.click(member.page.get_by_role("button", name="中文"))
    expect(member.page.locator("html")).to_have_attribute("lang", "zh-hans")

    member.click(member.main.get_by_role("link", name="办理入库申报"))
    member.fill({"货主": "C001", "品种": "BU", "数量": "很多", "预计到货日": "2026-06-01"}).send()
    expect(member.main.get_by_role("alert")).to_contain_text("数字")
    member.fill({"数量": "２０００"}).submit()
    member.sees("60,000", "沥青")
