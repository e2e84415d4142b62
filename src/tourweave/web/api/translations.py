"""The route that gives the page its own sentences in the current language."""

import gettext
from collections.abc import Iterator

from babel.messages.plurals import get_plural
from babel.messages.pofile import read_po

from tourweave.messages.catalogue import ENGLISH, TEMPLATE_FILE, Language, current_language
from tourweave.web.api.responses import Translations
from tourweave.web.api.routing import new_router

router = new_router("/api", "messages")


@router.get("/messages")
def get_messages() -> Translations:
    """Get the page's translations.

    In English there are none, since the page holds its English templates itself.
    """
    language = current_language()
    messages = {} if language == ENGLISH else dict(_page_messages(language))
    return Translations(locale=language.locale, messages=messages)


def _page_messages(language: Language) -> Iterator[tuple[str, str | list[str]]]:
    # gettext gives a plural form only for a number, so find a number that takes each form.
    form_of = gettext.c2py(get_plural(language.locale).plural_expr)
    numbers = sorted({form_of(n): n for n in range(200)}.items())
    with TEMPLATE_FILE.open("rb") as file:
        entries = read_po(file)
    for entry in entries:
        if not any(path.startswith("web/static/") for path, _ in entry.locations):
            continue
        code, english = entry.context or "", entry.id
        if isinstance(english, str):
            yield english, language.template(code, (english,), {})
        else:
            yield english[0], [language.template(code, (*english,), {"n": n}) for _, n in numbers]
