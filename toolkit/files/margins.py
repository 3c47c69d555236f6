"""Recognising what offices write around the data: totals, signatures and notes."""

import re

_COUNT = r"[(（]?(?:共计?)?\s*+\d+\s*+(?:[件捆包块卷根条行个支]|pcs|pieces|bundles|rows)[)）]?"
_AFTER_LABEL = rf"\s*+(?:[(（][^()（）]{{0,20}}[)）])?\s*+[:：]?\s*+(?:{_COUNT})?\s*+"

CHINESE_TOTAL = re.compile(rf"\s*+(?:本页|总)?[合总小共累總]\s*+[计計]{_AFTER_LABEL}")
# These could also be a name or a remark, so the rest of the row has to look like a total too.
POSSIBLE_TOTAL = re.compile(
    rf"\s*+(?:(?:grand |sub[- ]?)?totals?|sum|[^'].{{0,30}}[小合]计|汇总|总重量?){_AFTER_LABEL}",
    re.IGNORECASE,
)
TOTAL_HINT = re.compile("计|計|总|total|sum", re.IGNORECASE)
COUNT = re.compile(rf"\s*+{_COUNT}\s*+", re.IGNORECASE)

_SIGNERS = "制表|制单|填表|复核|审核|审批|批准|经办|负责|保管|仓管|库管|司磅|过磅|验收|检验|收货|发货"
NOTE = re.compile(
    rf"\s*+(?:(?:{_SIGNERS})[人员]?(?:签[字名章])?\s*+[:：]"
    r"|(?:签[字名章]|盖章|备注|注|说明|(?:打印|制表|导出)(?:日期|时间)|数据来源|notes?|signature|source)\s*+[:：]"
    r"|(?:prepared|checked|approved|signed|generated|exported|printed) (?:by|on|at)\b"
    r"|[(（]?以下空白|第\s*+\d+\s*+页|page \d+ of \d+|:?[-=_]{3,}:?\s*+$|(?:```|~~~)[a-z]*\s*+$)",
    re.IGNORECASE,
)
# Any other "label: value", or a comment, counts as a note only in a row that cannot be data.
POSSIBLE_NOTE = re.compile(rf"\s*+(?:[^\d:：']{{2,20}}[:：]|# |(?:{_SIGNERS})[人员](?:签[字名章])?\s*+$)")


def could_be_margin(text: str) -> bool:
    return bool(CHINESE_TOTAL.fullmatch(text) or POSSIBLE_TOTAL.fullmatch(text) or NOTE.match(text))
