"""A language that marks whatever comes from the catalogue, so that tests can see what does not."""

import re
from gettext import NullTranslations

from tourweave.messages.catalogue import Language


class _Marking(NullTranslations):
    def gettext(self, message):
        return message if message == "EEE d MMM y" else f"⟦{message}⟧"

    def pgettext(self, context, message):
        return self.gettext(message)

    def ngettext(self, singular, plural, n):
        return self.gettext(singular if n == 1 else plural)

    def npgettext(self, context, singular, plural, n):
        return self.ngettext(singular, plural, n)


MARKED = Language("en", _Marking())


def unmarked(text):
    """What is left of the text once every message has been taken out."""
    while (shorter := re.sub(r"⟦[^⟦⟧]*⟧", " ", text)) != text:
        text = shorter
    return text
