"""Checks the rule data against the exchange's Chinese texts."""

import re
from datetime import date
from decimal import Decimal

import pytest
from pydantic import BaseModel

from rulebook import articles as tables
from rulebook.catalog import product_codes, versions
from rulebook.schema import Rule
from rulebook.text import plain
from tests.support.rules import rules_in

BOOKS = [book for code in product_codes() for book in versions(code)]
each_book = pytest.mark.parametrize("book", BOOKS, ids=lambda book: f"{book.code}-{book.version}")

DIGITS = dict(zip("零一二三四五六七八九两", [*range(10), 2], strict=True))
PLACES = {"十": 10, "百": 100}
NUMERAL = f"[{''.join(DIGITS)}{''.join(PLACES)}]+"
# Figures that a text gives in other words.
PARAPHRASES = {
    "一年零六个月": [18],
    "六月份以前（不含六月）": [5, 31],
    "1亿": [10**8],
    "1～12月": range(1, 13),
    "交割月份": [0],
    "连续月份": range(1, 13),
}
# A word that the cited article must hold, by the name of the rule.
SUBJECTS = {
    "lot": "交易单位",
    "tick": "最小变动价位",
    "months": "合约月份",
    "last_trading_day": "最后交易日",
    "delivery_days": "交割日",
    "price_basis": "结算价",
    "warrant": "交割单位",
    "over_short": "溢短",
    "likeness": "同一|分罐",
    "documents": "单证",
    "indoors": "室内",
    "one_stack_a_warrant": "垛位",
    "slot": "货位",
    "validity": "有效期|全部注销",
    "deposit": "押金",
    "issue": "签发",
    "notice": "提货申请",
    "answer": "确认货主的提货申请",
    "late_fee": "滞留天数",
    "lapse": "货主未在",
    "compensation": "货主在(约定的)?提货日到库",
    "termination": "终止接受",
    "waterfall": "垫付",
    "owner_pays_directly": "货主直接向厂库",
    "agreement": "按双方协议",
    "goods_age": "提货日之前",
    "guarantee_letter": "担保函",
    "guarantee_adjustment": "调整担保",
    "negotiated_pickup": "协商提货",
    "objections": "异议|调解",
    "complaint": "配合解决",
    "absent_owner_accepts_results": "监收",
    "yearly_inspection": "每年",
    "outbound_confirmation": "出库确认单",
    "bonded": "保税交割结算价",
    "efp_bonded_price": "期转现申请日前一交易日",
    "efp_exchange": "期转现",
    "invoices": "发票",
    "margin": "不低于15%的保证金",
    "late": "迟交",
    "listing_margin": "最低交易保证金",
    "margin_steps": "不同阶段",
    "price_band": "涨跌停板幅度",
    "broker_limit": "限仓",
    "limit_stages": "限仓",
    "lot_multiple": "整倍数",
    "reduction": "强制减仓",
    "general_hedging": "一般月份套期保值",
    "near_hedging": "临近交割月份套期保值",
    "near_arbitrage": "临近交割月份套利",
    "hedge_reuse": "不得重复使用",
}


def from_chinese(numeral):
    total = digit = 0
    for character in numeral:
        if character in PLACES:
            total, digit = total + (digit or 1) * PLACES[character], 0
        else:
            digit = DIGITS[character]
    return total + digit


def articles_of(reference, book):
    text = (reference / "rulebooks" / f"{book.code}-{book.version}.txt").read_text(encoding="utf-8")
    _, *parts = re.split(rf"(?m)^[\s#*]*第({NUMERAL})条[\s*]", text)
    # Space between two digits divides the cells of a table.
    bodies = (
        re.sub(r"\s", "", re.sub(r"(?<=\d)\s+(?=\d)", "|", body)).replace("~", "～") for body in parts[1::2]
    )
    return dict(zip(map(from_chinese, parts[::2]), bodies, strict=True))


def numbers_in(text):
    text = re.sub(rf"（{NUMERAL}）|第{NUMERAL}[条节章]", "", text)
    found = {plain(Decimal(number)) for number in re.findall(r"\d+(?:\.\d+)?", text)}
    found |= {plain(Decimal(number) * 10_000) for number in re.findall(r"([\d.]+)万", text)}
    found |= {str(from_chinese(numeral)) for numeral in re.findall(NUMERAL, text)}
    return found | {str(n) for words, figures in PARAPHRASES.items() if words in text for n in figures}


def figures_in(value):
    """A rule's own numbers, without those of the rules inside it."""
    if isinstance(value, BaseModel):
        for field, item in value:
            if field != "articles" and not isinstance(item, Rule):
                yield from figures_in(item)
    elif isinstance(value, tuple):
        for item in value:
            yield from figures_in(item)
    elif isinstance(value, int | Decimal) and not isinstance(value, bool):
        yield plain(Decimal(value))


def cited_rules(reference, book):
    articles = articles_of(reference, book)
    return [
        (name, rule, " ".join(articles[number] for number in rule.articles))
        for name, rule in rules_in(book)
        if rule.articles
    ]


def test_there_is_one_version_for_each_text(reference):
    texts = {path.stem for path in (reference / "rulebooks").glob("*.txt")}
    assert {f"{book.code}-{book.version}" for book in BOOKS} == texts


@each_book
def test_a_version_is_the_day_its_text_took_effect(reference, book):
    *_, closing = articles_of(reference, book).values()
    effective = re.search(r"(\d+)年X?(\d+)月X?(\d+)", closing)  # X is left over from a tracked change
    assert date(*map(int, effective.groups())) == book.version


@each_book
def test_the_table_has_each_article_and_shows_none_on_delivery_only(reference, book):
    articles, table = articles_of(reference, book), tables.articles_of(book.code)
    assert [each.number for each in table] == list(articles)
    # A chapter's heading ends the article before it.
    before, last = (
        next(n for n, text in articles.items() if title in text) for title in ("第三章", "第四章")
    )
    assert [each.number for each in table[before:last] if each.treatment == tables.SHOWN] == []


@each_book
def test_cited_articles_hold_the_figures(reference, book):
    missing = [
        (name, rule.articles, figure)
        for name, rule, text in cited_rules(reference, book)
        for figure in figures_in(rule)
        if figure not in numbers_in(text)
    ]
    assert missing == []


@each_book
def test_cited_articles_are_on_the_subject(reference, book):
    strays = [
        (name, rule.articles)
        for name, rule, text in cited_rules(reference, book)
        if name in SUBJECTS and not re.search(SUBJECTS[name], text)
    ]
    assert strays == []


@each_book
def test_conditions_match_the_wording(reference, book):
    for name, rule, text in cited_rules(reference, book):
        if name == "objections":
            assert rule.goods_in_place == bool(re.search("应当在(交割仓库|厂库提货地)内）", text))
            assert rule.seller_liable_after_expiry == ("仍需承担全部责任" in text)
            assert rule.needs_outbound_inspection == ("未委托" in text)
        elif name == "lapse":
            assert rule.cancels == ("注销" in text)
        elif name == "compensation":
            assert (rule.factory_must == "start") == ("开始按计划" in text)
        elif name == "rescheduling":
            assert rule.states_order == ("协商不成" in text)
        elif name == "standards":
            assert all(standard.replace(" ", "") in text.replace("：", ":") for standard in rule.names)


@each_book
def test_risk_figures_stand_in_their_places(reference, book):
    """A table holds many numbers, so each is also checked against its row or column."""
    articles, risk = articles_of(reference, book), book.risk
    first, *later = risk.limit_stages
    table = articles[first.articles[0]]
    if not first.unconfirmed:
        cells = [
            (stage.member_lots or stage.lots, stage.lots)
            for stage in (later if first.percent else risk.limit_stages)
        ]
        assert "|".join(str(cell) for pair in cells for cell in pair) in table
        assert not first.percent or f"手{first.lots}|{first.lots}注" in table.replace("**", "")
    steps = re.findall(r"起(\d+)%", articles[risk.margin_steps[0].articles[0]])
    assert steps == [plain(step.percent) for step in (risk.listing_margin, *risk.margin_steps)]
    assert (risk.lot_multiple is not None) == any("手的整倍数" in text for text in articles.values())
    months = re.findall(rf"交割月前第({NUMERAL})月的(?:第一|最后)", articles[11])
    assert [from_chinese(month) for month in months] == [
        risk.general_hedging.closes_months_before,
        risk.near_hedging.opens_months_before,
        risk.near_hedging.closes_months_before,
        risk.near_arbitrage.opens_months_before,
        risk.near_arbitrage.closes_months_before,
    ]
    assert ("R16" in risk.near_hedging.readings) == (len(months[1]) == 2)
