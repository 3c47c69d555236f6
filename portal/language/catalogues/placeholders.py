"""Placeholders, and the short form that translators read and type: {name} and a single percent sign."""

import re

PLACEHOLDER = re.compile(r"%%|%(?:\((\w+)\))?(?:\.\d+)?[sdfr]")


def _places(text: str) -> set[str]:
    return {found[0] for found in PLACEHOLDER.finditer(text)} - {"%%"}


def _has_bare_percent(text: str) -> bool:
    return "%" in PLACEHOLDER.sub("", text)


def mismatch(english: str, chinese: str) -> str:
    """Why the translation could not be filled in as the original is; empty if it can."""
    if differing := _places(english) ^ _places(chinese):
        return f"placeholders differ: {' '.join(sorted(differing))}"
    if "%" not in english and "%" in chinese:
        return "the original has no percent sign, so write it full-width: ％"
    if "%" in chinese and _has_bare_percent(chinese) != _has_bare_percent(english):
        return "percent signs must be single or doubled as in the original"
    return ""


def shorten(text: str) -> str:
    def short(found: re.Match[str]) -> str:
        return f"{{{found[1]}}}" if found[1] else found[0].replace("%%", "%")

    return PLACEHOLDER.sub(short, text).replace("\n", "\\n")


def expand(typed: str, english: str) -> str:
    places = {found[0]: shorten(found[0]) for found in PLACEHOLDER.finditer(english) if found[0] != "%%"}
    if "%" not in english:
        typed = typed.replace("%", "％")
    elif not _has_bare_percent(english):
        typed = re.sub(r"%%|%(?![(sd])", "%%", typed)
    for place, short in places.items():
        typed = typed.replace(short, place)
    return typed.replace("\\n", "\n")
