"""Bytes to text: a byte-order mark decides; otherwise UTF-16, UTF-8 or GBK, whichever fits."""

import codecs
import re
from contextlib import suppress

from rulebook.errors import Refusal
from rulebook.text import Phrase

# UTF-32 comes first, since its mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 64 * 1024
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
# A few GBK words are valid UTF-8 too (铜 is), but then come out as these stray marks and letters.
_GBK_AS_UTF8 = re.compile("[\u0220-\u036f\u0530-\u07ff]")
_CYRILLIC = re.compile(rb"[\xc0-\xff\xa8\xb8]+")
_FIRST_RARE_ROW = 0xD8
_MARKUP = re.compile(
    r"\s*<(?:!doctype|!--|\?xml|html|head|body|meta|table|script|style|title|div|h1)", re.IGNORECASE
)
_JSON = re.compile(rb'\s*\{\s*"')
_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
# The names that pages give to encodings, and the widest codec of each kind.
_OTHER_ENCODINGS = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "gb18030": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc-kr": "cp949",
    "ks_c_5601-1987": "cp949",
    "iso-8859-1": "cp1252",
    "windows-1250": "cp1250",
    "windows-1251": "cp1251",
    "windows-1252": "cp1252",
}


def decode(content: bytes) -> str:
    if _is_binary(content):
        raise unknown_format()
    text = _trimmed(_decode(content))
    if not text.strip():
        raise Refusal(Phrase("It is empty."))
    if _MARKUP.match(text):
        raise web_page()
    return text


def decode_markup(content: bytes, declared: str | None = None) -> str:
    """The declared encoding is often wrong, so it counts only if none of the usual ones fits."""
    try:
        return _trimmed(_decode(content))
    except Refusal:
        for name in (*(name.decode().lower() for name in _DECLARED.findall(content[:_SAMPLE])), declared):
            if name in _OTHER_ENCODINGS:
                with suppress(UnicodeDecodeError):
                    return _trimmed(content.decode(_OTHER_ENCODINGS[name]))
        raise


def is_wide(content: bytes) -> bool:
    return _evident_encoding(content) not in (None, "utf-8")


def _trimmed(text: str) -> str:
    # Ctrl-Z still ends some Windows exports.
    return text.lstrip("\ufeff").rstrip("\x1a\x00")


def _is_binary(content: bytes) -> bool:
    if _evident_encoding(content) or _JSON.match(content):
        return False
    return content.startswith(b"%PDF") or bool(_CONTROL.search(content[:_SAMPLE].rstrip(b"\x00")))


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE].rstrip(b"\x00")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 10 and max(even, odd) > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(content: bytes) -> str:
    try:
        encoding = _evident_encoding(content)
        return content.decode(encoding) if encoding else _decode_utf8_or_gbk(content)
    except UnicodeDecodeError:
        raise _unknown_encoding() from None


def _decode_utf8_or_gbk(content: bytes) -> str:
    try:
        text = content.decode("utf-8")
    except UnicodeDecodeError:
        return _decode_gbk(content)
    if _GBK_AS_UTF8.search(text) and max(text) < "\u0800":
        return _decode_gbk(content)
    return text


def _decode_gbk(content: bytes) -> str:
    """GBK accepts nearly any bytes, so the result must also be mostly everyday Chinese."""
    text = content.decode("gb18030")
    sample = "".join(_NOT_ASCII.findall(text[: 16 * _SAMPLE]))
    everyday = len(sample.encode("gb2312", "ignore")) // 2
    if everyday < 0.7 * len(sample) or _is_another_script(sample):
        raise _unknown_encoding()
    return text


def _is_another_script(sample: str) -> bool:
    """Korean (cp949) and Russian (cp1251) come out as Chinese, but from corners that real text soon leaves.

    A few characters prove nothing, so each test needs several different ones.
    """
    pairs = [character.encode("gb18030") for character in set(sample)]
    if len(pairs) >= 8 and all(0xB0 <= pair[0] <= 0xC8 and pair[1] > 0xA0 for pair in pairs):
        return True
    if not all(_CYRILLIC.fullmatch(pair) for pair in pairs):
        return False
    rare = sum(pair[0] >= _FIRST_RARE_ROW for pair in pairs)
    capitals = all(max(pair) < 0xE0 for pair in pairs)
    return (rare >= 3 and 2 * rare >= len(pairs)) or (capitals and len(pairs) >= 5)


def unknown_format() -> Refusal:
    return Refusal(Phrase("Its format is not known. Use .xlsx, .xls, CSV or TSV."))


def web_page() -> Refusal:
    return Refusal(
        Phrase(
            "It is a web page (HTML or XML), not a data file. If a download failed, fetch it again. "
            "If Excel opens it as a table, save it as .xlsx."
        )
    )


def encrypted() -> Refusal:
    return Refusal(Phrase("It is protected by a password. Save a copy without one."))


def damaged() -> Refusal:
    return Refusal(
        Phrase("It is damaged or cut off, or is not an Excel workbook. Save or download it again.")
    )


def _unknown_encoding() -> Refusal:
    return Refusal(
        Phrase("Its text is damaged, cut off, or not in UTF-8, GBK or UTF-16. Save it as CSV UTF-8 or .xlsx.")
    )
