"""From bytes to text. An encoding is certain only with a byte order mark or valid UTF-8."""

import codecs
import re

from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError, InputProblem
from tourweave.reading.files.code_pages import guess_code_page
from tourweave.reading.files.sheet import at_line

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
    """The file's text. `code_page` is used only if the file is not plainly in a form of Unicode."""
    codec = unicode_form(content) or code_page or guess_code_page(content, lambda _: 0).pages[0]
    try:
        text = content.decode(codec).lstrip("\ufeff").rstrip("\x1a\x00")
    except LookupError:
        fault = msg(
            "encoding.unknown", 'There is no encoding "{name}". Try cp1252 or gb18030.', name=codec
        )
        raise InputError(fault) from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        fault = msg("encoding.wrong", "this is not {encoding} text.", encoding=codec)
        advice = tr("Name the encoding with --encoding, or save the file as CSV UTF-8.")
        raise at_line(name, line, InputProblem.of(fault, advice, "encoding")) from None
    if len(_CONTROL.findall(text[:4000])) > 20:
        raise InputError(
            msg(
                "file.binary",
                "{file} is not a table that can be read. Save it as xlsx or CSV.",
                file=name,
            )
        )
    if "\x00" in text:
        fault = msg(
            "file.nul",
            "there is an invisible NUL character, so the file may be damaged. Remove it, or save "
            "the table again.",
        )
        raise at_line(name, text.count("\n", 0, text.index("\x00")) + 1, fault)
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
