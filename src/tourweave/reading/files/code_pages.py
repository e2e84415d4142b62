"""Which code page a text is in, when it is not Unicode.

Detectors go wrong on short files. So the usual cases are told by how their languages spell,
and charset-normalizer has the rest.
"""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

_OTHERS = [*(f"cp{n}" for n in (*range(1250, 1258), 874, 932, 949)), "gb18030", "big5", "mac_roman"]
_OFFERED = [*_OTHERS, "cp850"]  # A spreadsheet saves "CSV (MS-DOS)" in this last one.
# A sign within a word, other than an English or a French apostrophe, is another page's letter.
_BROKEN_WORD = re.compile(
    r"[A-Za-z][^\w\x00-\x7f’—\xa0][a-z]|[a-z]{2}(?<!qu)’(?!(?:[stdm]|re|ll|ve)\b)[a-z]"
)
_SAMPLE, _HEADER_BYTES = 200_000, 4000
WESTERN_MARKS = set("€£¥’‘“”–—…°ºª·«»´¿¡\xa0½×®©™•")
_ALPHABETS = {
    "cp1252": "àâæçéèêëîïôœùûüÿ äöüßé áéíóúüñ "
    "áàâãçéêíóôõú àèéìíòóù åæøé åäöéšž áðéíóúýþæö àçéèíïòóú",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ äöüßéç",
    "cp1254": "çğıöşüâîû",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
}
# Where a letter never stands in its languages, which shows that the byte is another page's.
_MISPLACED = {
    "cp1252": r"ø[aeiouyáéíý](?<!øy)|[aeiouáíý]ø|ì\w|ñ(?![aeiouáéíóú])|[^aeiouáéíóú]ñ|[iu]æ\b|"
    r"ê(?![tmvcnlpsr]|\b)|^è|è[aiouáí]|[aeiou]è\b|õ(?!e)|ã(?![oe]|\b)|ò\w|ù\w|ï\b|^[ðý]|þ\b",
    "cp1250": r"ń[aeiouáéíóú]|[^aeiouáéíýů]ř[^aeiouáéíý]|ŕ\b|^ĺ|[aeiou]ď[aeioucs]|ăo\b|ćr|"
    r"[^aeiouáéíýr]č[^aeiouáéíý]e",
    "cp1254": r"^ğ",
    "cp1257": r"ē[aou]|ķ[aou]\b|ņ\b",
}
# The commonest syllables of Korean family and given names.
_KOREAN = "김이박최정강조윤장임한오서신권황안송류홍민준지현수영우진은하연예철희성호유재"
# Two in five Chinese characters are no Korean syllable, so this many would hardly all be one.
_ENOUGH_SYLLABLES = 12


class Guess(NamedTuple):
    """Code pages that give different texts, the likeliest first."""

    pages: list[str]
    is_sure: bool


def guess_code_page(content: bytes, recognised: Callable[[str], float]) -> Guess:
    """The likely code pages of a file. `recognised` counts the known headers in a text."""
    sample = foreign_lines(content)
    if is_damaged_utf8(sample):
        return Guess(["utf-8"], True)  # The caller then points at the damage.
    texts = {page: _decoded(sample, page) for page in (*_ALPHABETS, *_OFFERED)}
    if texts["gb18030"] and re.search(rb"[\x81-\x84]\d[\x81-\xfe]\d", sample):
        return Guess(["gb18030"], True)  # No other page has such runs of four bytes.
    faults = {page: _misspelt(texts[page], page) for page in _ALPHABETS if texts[page]}
    words = len(re.findall(r"[\x80-\xff]+", sample.decode("latin-1")))
    latin = sorted((page for page in faults if faults[page] <= words / 20), key=faults.__getitem__)
    syllables = set(re.findall("[^\x00-\x7f]", texts["cp949"]))
    is_korean = bool(syllables) and all(len(s.encode("cp949")) == 2 for s in syllables)
    is_korean &= _share(texts["cp949"], _is_common_korean) > 0.97
    asian = ["gb18030"] * looks_chinese(texts["gb18030"])
    if is_korean:
        likely = len(syllables) >= _ENOUGH_SYLLABLES or _share(texts["cp949"], _KOREAN.count) > 0.5
        asian.insert(0 if likely else 1, "cp949")
    is_traditional = _share(texts["big5"], _is_common_traditional) > 0.97
    pages = [*latin, *asian] or ["big5" if is_traditional else detected(sample)]
    known = {
        page: recognised(_decoded(content[:_HEADER_BYTES], page)) for page in (*pages, *_OTHERS)
    }
    best = max(known, key=known.__getitem__)
    if known[best] > min(known[page] for page in known if texts[page] or page == best):
        return Guess(list(dict.fromkeys((best, *pages))), True)
    others = [page for page in pages if texts[page] != texts[pages[0]]]
    if latin:
        # Turkish and Baltic letters are rare enough to need evidence for them, and not a tie.
        close = [p for p in others if p == "cp1250" and faults[p] <= faults[latin[0]]]
        is_sure = not close and not asian and not _BROKEN_WORD.search(texts[latin[0]])
    else:
        is_sure = bool(asian) and (not others or len(syllables) >= _ENOUGH_SYLLABLES)
    wordlike = sorted(_OFFERED, key=lambda page: -_wordlike(texts[page][:_HEADER_BYTES]))
    different = {texts[page]: page for page in reversed((*pages, *wordlike)) if texts[page]}
    ordered = [page for page in dict.fromkeys((*pages, *wordlike)) if page in different.values()]
    return Guess(ordered or pages, is_sure)


def foreign_lines(content: bytes) -> bytes:
    lines = b"\n".join(line for line in content.splitlines() if not line.isascii())
    return lines[:_SAMPLE]


def is_damaged_utf8(sample: bytes) -> bool:
    lenient = sample.decode(errors="replace")
    return lenient.count("\ufffd") < len(re.findall("[^\x00-\x7f\ufffd]", lenient)) / 2


def detected(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHERS).best()
    return best.encoding if best else "cp1252"


def _decoded(sample: bytes, page: str) -> str:
    """The text, or "" if it is not in this code page. The sample's end may cut a character."""
    text = sample.decode(page, errors="replace")
    text = text[:-2] if len(sample) in (_SAMPLE, _HEADER_BYTES) else text
    return "" if "\ufffd" in text else text


def _misspelt(text: str, page: str) -> int:
    """The number of words that no language of this code page could spell."""
    alphabets = [set(letters) for letters in _ALPHABETS[page].split()]
    faults = 0
    for word in re.findall(r"[A-Za-z]*(?:[^\x00-\x7f][A-Za-z]*)+", text):
        lowered = word.replace("İ", "ı").lower()
        for part in re.split("[’‘“”–—…·«»´¿¡\xa0°ºª®©™•]", lowered):
            letters = {c for c in part if not c.isascii()}
            if letters <= WESTERN_MARKS:
                faults += bool(letters and re.search("[a-z][£¥½×]|[£¥½×][a-z]", part))
            else:
                faults += (
                    not any(letters <= alphabet for alphabet in alphabets)
                    or bool(re.search(_MISPLACED[page], part))
                    or (len(part) > 1 and not re.search("[a-z]", part))
                )
    return faults


def _share(text: str, test: Callable[[str], object]) -> float:
    foreign = re.findall("[^\x00-\x7f]", text)
    return sum(bool(test(character)) for character in foreign) / max(1, len(foreign))


def _wordlike(text: str) -> float:
    """The share of its words that are letters of one script, with a capital at most in front."""

    def is_word(word: str) -> bool:
        scripts = {unicodedata.name(letter, "?").split()[0] for letter in word}
        is_latin = scripts == {"LATIN"} and re.search("[A-Za-z]", word)
        is_one = is_latin or (len(scripts) == 1 and "LATIN" not in scripts)
        return bool(is_one) and word.isalpha() and (word[1:] == word[1:].lower() or word.isupper())

    words = re.findall(r"[A-Za-z]*(?:[^\x00-\x7f][A-Za-z]*)+", text)
    return sum(map(is_word, words)) / max(1, len(words))


def _is_common_traditional(character: str) -> bool:
    return 0xA1 <= character.encode("big5", errors="replace")[0] <= 0xC6


def _is_common_korean(character: str) -> bool:
    code = character.encode("cp949", errors="replace")
    return len(code) == 2 and code[1] >= 0xA1 and (code[0] <= 0xA3 or 0xB0 <= code[0] <= 0xC8)


def looks_chinese(text: str) -> bool:
    """Whether most non-ASCII characters are among the 3,755 commonest, or are signs or accents."""

    def is_common(character: str) -> bool:
        code = character.encode("gb18030", errors="replace")
        is_row = code[0] in b"\xa1\xa2\xa3\xa8" or 0xB0 <= code[0] <= 0xD7
        return len(code) == 2 and code[1] >= 0xA1 and is_row

    return "\ufffd" not in text[:-2] and _share(text, is_common) >= 0.75
