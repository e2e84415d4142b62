"""Languages as guests give them, with negations and with the codes of countries."""

import re
from functools import cache

from babel import Locale
from babel.core import get_global

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import language_name
from tourweave.reading.findings import Findings, located
from tourweave.reading.spelling import unaccented
from tourweave.reading.stems import Stems
from tourweave.reading.values.languages import BETWEEN, Languages, language_code

_NEGATION = Stems(  # not a message
    """no, not, except, without, don t, doesn t, cannot, can t, kein*, nicht, ohne, außer, pas,
    sans, sauf, sin, non, senza, não, sem, geen, nie, bez, не, без"""
)
_CHINESE_NEGATION = re.compile("不[会會懂说說讲講要]")
# Codes that mean the language on a guest list, though a country of another language has them too.
_USUAL = {"ar", "sv", "ca", "et", "sl", "ms", "bn", "af", "gl", "ga", "cy", "tl", "sr", "ml", "ne"}


JOINED = BETWEEN + r"|\s(?:e|i|en|och|og|и)\s(?=\w{4})"
_NAMING = "it pt nl pl cs sv da nb fi hu tr ru ja ko"  # not a message


def language_named(text: str) -> str | None:
    """The code of a language, which may be named in more languages than `language_code` knows."""
    return language_code(text) or _other_names().get(unaccented(text))


@cache
def _other_names() -> dict[str, str]:
    named = (Locale(code).languages.items() for code in _NAMING.split())
    return {unaccented(name): code for each in named for code, name in each if len(code) == 2}


class SpokenLanguages(Languages):
    def __init__(self, findings: Findings) -> None:
        super().__init__()
        self._findings = findings
        self.where = ""  # of the table that is being read
        self.offered: dict[str, None] = {}

    def parse(self, cell: str, *, offered: bool) -> tuple[str, ...]:
        """As `Languages.parse`. Someone who only rules out a language gets all others on offer."""
        kept, lacking = [], set[str | None]()
        for piece in re.split(JOINED, re.sub(r"\([^)]*\)", "", cell)):
            for part in re.split(r"(?i)\s(?:but|aber|mais|pero|-)\s", piece):
                words = _CHINESE_NEGATION.sub("not ", part).split()
                is_codes = all(len(word) == 2 and language_code(word) for word in words)
                if not is_codes and _NEGATION.within(" ".join(words)):
                    lacking |= {language_code(word) for word in words if len(word) > 2}
                    lacking |= {language_code(word) for word in words if not word.isascii()}
                else:
                    kept.append(self._resolved(part.strip(), offered))
        codes = super().parse(";".join(kept), offered=offered)
        if offered:
            self.offered |= dict.fromkeys(codes)
        elif lacking - {None} and not codes:
            codes = tuple(code for code in self.offered if code not in lacking)
            if self.offered and not codes:
                remark = msg(
                    "language.none-left",
                    '"{cell}" rules out every language offered, and was not used.',
                    cell=cell.strip(),
                )
                self._findings.warnings.append(located(self.where, remark))
        return codes

    def _resolved(self, word: str, offered: bool) -> str:
        if not re.fullmatch("[A-Za-z]{2}", word):
            is_plain = all(map(language_code, word.split()))
            return word if is_plain else language_named(word) or word
        code, own = word.lower(), language_code(word)
        country = "GB" if code == "uk" else word.upper()
        of_country = get_global("likely_subtags").get(f"und_{country}", "").partition("_")[0]
        of_country = "en" if country in ("GB", "US", "AU", "NZ", "IE") else of_country
        if code == "no" and not offered and "no" not in self.offered:
            options: dict[str, str] = {"none": tr("No language is stated"), "no": tr("Norwegian")}
        elif own is None:
            return of_country or word
        elif (
            language_code(of_country) in (own, None)
            or own in _USUAL
            or own != code
            or word == "uk"
            or (word.islower() and (offered or own in self.offered))
        ):
            return word
        else:
            options = {each: language_name(each) for each in (of_country, own)}
        question = msg("doubt.language", 'Which language is "{code}"?', code=word)
        answer = self._findings.ask(f"language-{code}", self.where, question, [word], options)
        return "" if answer == "none" else answer
