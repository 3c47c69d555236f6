"""Recognising what offices write around the data: totals, signatures and notes."""

import re

from toolkit.files.vocabulary import EVERY_WORD

_ALSO_LABELS = "平均 平均值 平均重量 均重 最大 最大值 最小 最小值 电话 联系电话 手机 传真 邮编 运费 大写"
_LABELS = frozenset(word for word in (*EVERY_WORD, *_ALSO_LABELS.split()) if not word.isascii())
MEASURE_WORDS = (
    "[件捆包块卷根条行个支袋锭张份车家笔批]|(?:pcs|pieces|bundles|coils|rolls|bars|bags|bales|rows|trucks)\\b"
)
_COUNT = rf"[(（]?(?:共计?)?\s*+\d+\s*+(?:{MEASURE_WORDS})[)）]?"
_AFTER_LABEL = rf"\s*+(?:[(（][^()（）]{{0,20}}[)）])?\s*+[:：]?\s*+(?:{_COUNT})?\s*+"
_CARRIED_OVER = "承[前上]页|[过转][次下]页|[接续]上页|结转|本[日月年](?:发货|出库|入库)"
_SUM = rf"(?:(?:本[页车批日月年]|以上|总)?[合总小共累總]\s*+[计計]|{_CARRIED_OVER})"
COUNT_LABEL = "(?:总|合计)?([件捆包卷块袋车])数"

CHINESE_TOTAL = re.compile(rf"\s*+{_SUM}(?:{_AFTER_LABEL}|[\s:：(（][^a-zA-Z]*)")
# These could also be a name or a remark, so the rest of the row has to look like a total too.
POSSIBLE_TOTAL = re.compile(
    rf"\s*+(?:(?:[^'].{{0,30}} )?(?:sub[- ]?)?totals?|sum|(?:[^'].{{0,30}})?(?:[小合总]计|汇总|计数)|"
    rf"(?:总|合计)[净毛]?重量?|{COUNT_LABEL}){_AFTER_LABEL}",
    re.IGNORECASE,
)
# A total in words: 合计：20捆，净重49.998吨
TOTAL_IN_WORDS = re.compile(
    rf"\s*+(?:{_SUM}|(?:本[页车批]|以上)?共|总[净毛]?重|[净毛]?重量?合计|{COUNT_LABEL}|"
    r"(?:grand |sub[- ]?)?total\b)\D{0,20}\d",
    re.IGNORECASE,
)
TOTAL_HINT = re.compile(rf"[计計总共]|{_CARRIED_OVER}|[件捆包卷块袋车]数|total|sum", re.IGNORECASE)
COUNT = re.compile(rf"\s*+{_COUNT}\s*+", re.IGNORECASE)

_SIGNERS = "制表|制单|填表|复核|审核|审批|批准|经办|负责|保管|仓管|库管|司磅|过磅|验收|检验|收货|发货"
NOTE = re.compile(
    rf"\s*+(?:(?:{_SIGNERS})[人员]?(?:签[字名章])?\s*+[:：]"
    r"|(?:签[字名章]|盖章|备注|注|说明|(?:打印|制表|导出)(?:日期|时间)|数据来源|notes?|signature|source)\s*+[:：]"
    r"|(?:prepared|checked|approved|signed|generated|exported|printed) (?:by|on|at)\b"
    r"|[(（]?以下空白|第\s*+\d+\s*+页|page \d+ of \d+|:?[-=_]{3,}:?\s*+$|(?:```|~~~)[a-z]*\s*+$)",
    re.IGNORECASE,
)
NUMBERED_NOTE = re.compile(
    r"\s*+(?:\d{1,2}\s*+[、.．)）]|[(（]\d{1,2}[)）]|[①-⑩*※]|[一二三四五六七八九十]、)\s*+[^\d\s].{3}"
)
# Any other "label: value", or a comment, counts as a note only in a row that cannot be data.
POSSIBLE_NOTE = re.compile(rf"\s*+(?:[^\d:：']{{2,20}}[:：]|# |(?:{_SIGNERS})[人员](?:签[字名章])?\s*+$)")


def could_be_margin(text: str) -> bool:
    is_total = CHINESE_TOTAL.fullmatch(text) or POSSIBLE_TOTAL.fullmatch(text) or TOTAL_IN_WORDS.match(text)
    return bool(is_total or NOTE.match(text) or NUMBERED_NOTE.match(text))


def is_label(text: str) -> bool:
    """A Chinese header's word where a name should be, as in 毛重 | 50.1 under the rows."""
    bare = text.rstrip(":： ")
    return bare in _LABELS or (bare.isalpha() and bare.endswith(("毛重", "皮重", "净重")))
