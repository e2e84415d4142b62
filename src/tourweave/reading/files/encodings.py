"""From bytes to text. Only a mark or valid UTF-8 is certain."""

import codecs
import re

from tourweave.model.errors import InputError, InputProblem
from tourweave.reading.files.code_pages import guess_code_page

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY_NULS = 2  # In a short file, so few are damage and no sign of UTF-16.
_CONTROL = re.compile("[\x00-\x06\x0e-\x19]")


def unicode_form(content: bytes) -> str | None:
    marked = next((codec for mark, codec in _MARKS.items() if content.startswith(mark)), None)
    return marked or _unmarked_utf16(content) or ("utf-8" if _is_utf8(content) else None)


def decode(name: str, content: bytes, code_page: str | None = None) -> str:
    """One run can read several files, so `code_page` yields to an encoding that is certain."""
    codec = unicode_form(content) or code_page or guess_code_page(content, lambda _: 0).pages[0]
    try:
        text = content.decode(codec).lstrip("\ufeff").rstrip("\x1a\x00")
    except LookupError:
        raise InputError(f'There is no encoding "{codec}". Try cp1252 or gb18030.') from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            InputProblem.of(
                f"{name}, line {line}: this is not {codec} text.",
                "Name the encoding with --encoding, or save the file as CSV UTF-8.",
                "encoding",
            )
        ) from None
    if len(_CONTROL.findall(text[:4000])) > 20:
        raise InputError(f"{name} is not a table that can be read. Save it as xlsx or CSV.")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError(
            f"{name}, line {line}: there is an invisible NUL character, so the file may be "
            "damaged. Remove it, or save the table again."
        )
    return text


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > max(len(content[:2000]) / 20, 4 * min(even, odd), _STRAY_NULS):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
