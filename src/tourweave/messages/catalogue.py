"""The catalogue of templates, and the language that is being spoken."""

import contextlib
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from functools import cache
from gettext import NullTranslations
from pathlib import Path
from typing import Any, NamedTuple

TEMPLATE_FILE = Path(__file__).with_name("locale") / "tourweave.pot"


class Language(NamedTuple):
    locale: str  # as Babel names it
    translations: NullTranslations

    def template(self, code: str, english: tuple[str, ...], arguments: Mapping[str, Any]) -> str:
        """The translation, in the plural form that the argument `n` calls for."""
        lookup = self.translations
        if len(english) == 1:
            return lookup.pgettext(code, *english) if code else lookup.gettext(*english)
        forms = english[0], english[1], arguments["n"]
        return lookup.npgettext(code, *forms) if code else lookup.ngettext(*forms)


ENGLISH = Language("en", NullTranslations())
_current = ContextVar("language", default=ENGLISH)


def current_language() -> Language:
    return _current.get()


@contextlib.contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Within this block, and on this thread or task alone, messages are worded in `language`."""
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


def templates_of(stored_code: str) -> tuple[str, tuple[str, ...]]:
    """The context and the English templates of a stored message. Raises KeyError if unknown."""
    return _templates()[stored_code]


@cache
def _templates() -> dict[str, tuple[str, tuple[str, ...]]]:
    from babel.messages.pofile import read_po

    with TEMPLATE_FILE.open("rb") as file:
        entries = [
            (entry.context or "", (entry.id,) if isinstance(entry.id, str) else tuple(entry.id))
            for entry in read_po(file)
        ]
    return {context or templates[0]: (context, templates) for context, templates in entries}
