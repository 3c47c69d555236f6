"""Whether something that was not read looks as if it decided title."""

import re
from collections.abc import Iterable
from enum import Enum

from rulebook.text import Phrase
from toolkit.files.cells import folded
from toolkit.files.scripts import simplified


class Concern(Enum):
    CLAIM = "claim"
    STANDING = "standing"
    WEIGHT = "weight"

    @property
    def wording(self) -> Phrase:
        return _WORDING[self]


_WORDING = {
    Concern.CLAIM: Phrase("a pledge, a freeze or another claim"),
    Concern.STANDING: Phrase("a state or standing"),
    Concern.WEIGHT: Phrase("a weight"),
}
_IN_TEXT = {
    Concern.CLAIM: re.compile(
        "[质抵扣在已解] ?押|押[给于在]|[出入]质|质权|冻 ?结|已冻|监管|涉诉|诉讼|融资(?!租赁|担保)|"
        "查封|司法|法院(?![路街巷])|保全|锁定|占用|[充冲]抵|保证金|挂失|"
        r"\b(?:pledg|liens?\b|frozen|freez|seiz|court\b|encumb|collateral|margin\b|mortgag|locked|blocked)"
    ),
    Concern.STANDING: re.compile(
        "[注吊撤]销|暂停|取消|[停禁]用|[失无]效|作废|过期|销户|摘牌|除名|已提货|已出库|"
        "终止|退市|不得|不可交割|提走|已售|未过户|退[货回车库]|未找到|找不到|缺失|丢失|盘亏|"
        r"\b(?:suspend|struck|removed|delisted|cancel|revoked|inactive|disabled|expired|void)"
    ),
}
_IN_HEADER = {
    Concern.CLAIM: re.compile(
        r"押(?![运车金])|冻(?!品)|封存|担保|融资|贷款|权利|限制|受限|资金方|(?<!开户)银行(?![账帐])|"
        r"\b(?:claim|lender|loan|restrict)"
    ),
    Concern.STANDING: re.compile(
        r"(?<!完税|打印|交货|表面|边部)状态|资格|"
        r"有效|启用|截止|到期|[可能]否交割|\b(?:status|standing|state|active|valid)\b"
    ),
    Concern.WEIGHT: re.compile(
        r"重(?![庆要复新点工组])|吨|公斤|千克|[数存]量|溢短|盈亏|称量|实[收盘]|"
        r"磅(?!单|房|员)|\b(?:weigh|wt\b|qty|quantit|tonn|kgs?\b)|\(m?t\)"
    ),
}
_DENIED = re.compile("(?<![并但])(?:无|未|没有|不存在)被?(?:[、或及和]?(?:质押|抵押|冻结|查封))+")
_NO_WEIGHT = re.compile("元|价|费|方式|产能")
_ASIDE = re.compile(r"[(（【\[][^()（）【】\[\]]*|已..|(?<=[\s,，;；/-])[\u4e00-\u9fff]{2,3}$")
_A_WEIGHT = re.compile(r"^(?:[\d,.]+ ?(?:吨|公斤|千克|kgs?|t)|\d{1,4}\.\d{3})$", re.MULTILINE)


def concern_of_text(text: str) -> Concern | None:
    lowered = _DENIED.sub("", simplified(text).lower())
    return next((concern for concern, words in _IN_TEXT.items() if words.search(lowered)), None)


def concern_of_aside(text: str) -> Concern | None:
    """In a name, only of what is added to it: A-01（已质押）, but not 示例法院."""
    return concern_of_text(" ".join(_ASIDE.findall(simplified(text))))


def concern_of_column(header: str, values: Iterable[str]) -> Concern | None:
    name, text = simplified(folded(header)).replace("_", " "), "\n".join(values).lower()
    by_header = next((concern for concern, words in _IN_HEADER.items() if words.search(name)), None)
    concern = concern_of_text(name) or concern_of_text(text) or by_header
    concern = concern or (Concern.WEIGHT if _A_WEIGHT.search(text) else None)
    return None if concern is Concern.WEIGHT and _NO_WEIGHT.search(name) else concern
