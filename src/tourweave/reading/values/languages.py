"""Languages, as codes or as names, brought to their ISO codes."""

import difflib
import re
from functools import cache

from babel import Locale
from babel.core import get_global

from tourweave.messages.message import msg
from tourweave.model.errors import suggestion
from tourweave.reading.spelling import unaccented
from tourweave.reading.values.basics import BadValueError, is_blank, is_no_limit, pieces

BETWEEN = r"(?i)[;,/|+&、，；\n]|\s(?:and|or|und|oder|et|ou|y)\s"
_OWN_NAMES = (  # not a message
    "it pt nl ru ja ko ar pl tr sv da fi el he hi th vi cs hu uk ro ca id ne no"
)
_ALSO = {  # not a message
    "zh": "mandarin|mandarin chinese|putonghua|cn|汉语|普通话|国语|华语",
    "yue": "粤语|广东话",
    "en": "英文",
    "ja": "jp|日文",
    "fr": "法文",
    "de": "德文",
    "es": "castellano|esp",
    "fa": "farsi",
    "no": "nb|nob",
}


class Languages:
    """One spelling for each language across the tables. An unknown name stands as typed."""

    def __init__(self) -> None:
        self.unknown: dict[str, str] = {}

    def parse(self, cell: str, *, offered: bool) -> tuple[str, ...]:
        """The codes in a cell. Routes and guides are `offered`, and may add unknown languages.

        A tourist's unknown language is refused if it is a near miss of a known one.
        """
        if is_no_limit(cell):
            return ()
        codes: list[str] = []
        for piece in pieces(re.sub(r"\([^)]*\)", "", cell), BETWEEN):
            words = [language_code(word) for word in piece.split()[:20]]
            if code := language_code(piece):
                codes.append(code)
            elif all(words):
                codes += filter(None, words)
            elif not is_blank(piece):
                codes.append(self._unlisted(piece, offered))
        return tuple(dict.fromkeys(codes))

    def _unlisted(self, name: str, offered: bool) -> str:
        key = unaccented(name)
        if key not in self.unknown:
            english = [str(name) for name in Locale("en").languages.values()]
            near = difflib.get_close_matches(name[:40].title(), english, n=1, cutoff=0.8)
            if not offered and (near or len(self.unknown) > 200 or not re.search(r"[^\W\d]", name)):
                about = {"name": name[:40], "hint": suggestion(name, near)}
                raise BadValueError(
                    msg(
                        "language.invalid",
                        'holds "{name}", which is not a language.{hint}',
                        **about,
                    )
                )
            self.unknown[key] = name
        return self.unknown[key]


def language_code(text: str) -> str | None:
    key = unaccented(text).strip(". ")
    if not key:
        return None
    base = re.sub(r"^([a-z]{2,3})[-_]\w{2,4}$", r"\1", key)
    return _english().get(base) or _foreign().get(base)


@cache
def _english() -> dict[str, str]:
    names = {code: name for code, name in Locale("en").languages.items() if "_" not in code}
    aliases = {old: new for old, new in get_global("language_aliases").items() if new in names}
    also = {unaccented(word): code for code, words in _ALSO.items() for word in words.split("|")}
    by_name = {unaccented(name): code for code, name in names.items()}
    return (
        {code: code for code in names}
        | aliases
        | by_name
        | {c: c for c in names if len(c) == 2}
        | also
    )


@cache
def _foreign() -> dict[str, str]:
    names = {unaccented(Locale(code).languages[code]): code for code in _OWN_NAMES.split()}
    for locale in ("zh_Hant", "zh", "es", "fr", "de"):
        for code, name in Locale.parse(locale).languages.items():
            names[unaccented(name)] = code.partition("_")[0]
    return names
