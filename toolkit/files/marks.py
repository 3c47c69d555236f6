"""Cells that hold no value of their own."""

from enum import Enum


class Mark(Enum):
    DITTO = "as above"
    NOTHING = "nothing"


_DITTOS = (
    *(
        "同上",
        "同 上",
        "同上。",
        "同前",
        "同",
        "〃",
        "〃〃",
        "″",
        "々",
        "↑",
        '"',
        "＂",
        "”",
        "“",
        "“”",
        "’’",
        ",,",
    ),
    *("ditto", "Ditto", "DITTO", "do.", "-do-", "same as above", "Same as above", "as above"),
)
_PLACEHOLDERS = (
    *("-", "--", "---", "—", "——", "–", "－", "―", "─", "/", "／", "\\", "无", "暂无", "(空)", "（空）"),
    *("N/A", "n/a", "NULL", "null", "None", "none", "nil"),
)
MARKS = dict.fromkeys(_DITTOS, Mark.DITTO) | dict.fromkeys(_PLACEHOLDERS, Mark.NOTHING)
