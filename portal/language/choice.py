"""The installation's language. Needs no Django."""

import os

LANGUAGES = [("zh-hans", "简体中文"), ("en", "English")]


def installation_language() -> str:
    """Takes the usual spellings too, such as zh_CN or en-GB."""
    given = os.environ.get("CANGDAN_LANGUAGE", "").strip()
    for code, _name in LANGUAGES:
        if given.lower().replace("_", "-").partition("-")[0] in ("", code[:2]):
            return code
    raise SystemExit(f"cangdan: CANGDAN_LANGUAGE is zh-hans or en, not {given!r}.")
