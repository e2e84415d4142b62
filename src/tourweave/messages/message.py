"""Messages, and how they are worded for a language and a medium."""

import contextlib
import numbers
from collections.abc import Callable, Mapping
from functools import cache
from string import Formatter
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from tourweave.messages.catalogue import ENGLISH, Language, current_language, templates_of

if TYPE_CHECKING:  # The command line starts sooner without pydantic.
    from tourweave.messages.stored import Coded

Medium = Literal["terminal", "page"]
"""A terminal points to flags and field names, and a page to its own controls."""


class Audience(NamedTuple):
    language: Language
    medium: Medium


DEFAULT_AUDIENCE = Audience(ENGLISH, "terminal")
_PLAIN = (str, int, float)  # A subclass of these may have a format of its own.


class Message(str):
    """A template with its arguments. As a `str` it is the English that a terminal shows.

    String operations give plain text, which cannot be translated. So to extend a message, pass
    it as an argument of another.
    """

    code: str = ""  # This is gettext's context. A label has none.
    templates: tuple[str, ...] = ()  # The second, if there is one, is the plural.
    arguments: Mapping[str, Any] = {}

    @classmethod
    def build(cls, code: str, templates: tuple[str, ...], arguments: Mapping[str, Any]) -> Self:
        arguments = {k: v if type(v) in _PLAIN else _plain(v) for k, v in arguments.items()}
        if len(templates) == 1 and ":capital" not in templates[0] and not _has_extras(arguments):
            # Reports build messages for every seat, and this is several times quicker.
            message = cls(templates[0].format_map(arguments))
        else:
            message = cls(_render(code, templates, arguments, DEFAULT_AUDIENCE))
        message.code, message.templates, message.arguments = code, templates, arguments
        return message

    @classmethod
    def around(cls, text: str, *, before: str = "", after: str = "") -> Self:
        """`text` with words before it, such as its place, and a sentence of advice after it.

        It keeps its code, so that programs recognise it wherever it was found.
        """
        if not isinstance(text, Message):
            text = Message.build("text", (), {"text": text})
        inner, extra = text.arguments, {}
        if before:
            extra["_before"] = [before, *inner.get("_before", ())]
        if isinstance(after, Message) or after:
            extra["_after"] = [*inner.get("_after", ()), after]
        message = cls(" ".join(filter(None, (before + text, after))))
        message.code, message.templates = text.code, text.templates
        message.arguments = {**inner, **extra}
        return message

    @classmethod
    def restore(cls, english: str, coded: "Coded") -> Self:
        """A stored message. Its template is looked up only if it has to be worded again."""
        message = cls(english)
        message.code, message.arguments = coded["code"], coded["arguments"]
        return message

    def coded(self) -> "Coded":
        """For storage. A label is identified by its template, as is usual in gettext."""
        arguments = {name: _coded(value) for name, value in self.arguments.items()}
        return {"code": self.code or self.templates[0], "arguments": arguments}


def msg(code: str, template: str, /, **arguments: object) -> Message:
    """A finding, such as an error or a reason. Programs can recognise it by its `code`."""
    return Message.build(code, (template,), arguments)


def msgn(code: str, singular: str, plural: str, n: int, /, **arguments: object) -> Message:
    """A finding whose wording depends on the number `n`, which the templates may use."""
    return Message.build(code, (singular, plural), {"n": n, **arguments})


def tr(template: str, /, **arguments: object) -> Message:
    """A label, or a sentence or phrase that needs no code."""
    return Message.build("", (template,), arguments)


def trn(singular: str, plural: str, n: int, /, **arguments: object) -> Message:
    """As `tr`, where the wording depends on the number `n`."""
    return Message.build("", (singular, plural), {"n": n, **arguments})


def word(text: str, medium: Medium = "terminal") -> str:
    """The text in the current language. Plain text, such as a user's own, stays as it is."""
    audience = Audience(current_language(), medium)
    if audience.language is ENGLISH and (medium == "terminal" or not _depends_on_medium(text)):
        return str(text)
    return worded(text, audience)


def _depends_on_medium(value: object) -> bool:
    if isinstance(value, Message):
        return value.code == "by-medium" or any(map(_depends_on_medium, value.arguments.values()))
    if isinstance(value, dict):
        return value.get("code") == "by-medium" or any(map(_depends_on_medium, value.values()))
    return isinstance(value, list) and any(map(_depends_on_medium, value))


Format = Callable[..., str]
_FORMATS: dict[str, Format] = {"text": lambda audience, spec, text: str(text)}


def value_format(code: str) -> Callable[[Format], Format]:
    """Register a function of an audience and some arguments as the wording of this code.

    It is for values that no template can word, such as lists and dates.
    """
    return lambda function: _FORMATS.setdefault(code, function)


def worded(value: Any, audience: Audience, spec: str = "") -> str:
    """One argument. `spec` is Python's format, or "capital" for a phrase that opens a sentence."""
    if isinstance(value, dict):
        return _render(value["code"], (), value["arguments"], audience, spec == "capital")
    if isinstance(value, Message) and (audience != DEFAULT_AUDIENCE or spec == "capital"):
        # A file from another release may hold a code or arguments that this one does not know.
        with contextlib.suppress(
            *(() if value.templates else (LookupError, TypeError, ValueError))
        ):
            return _render(
                value.code, value.templates, value.arguments, audience, spec == "capital"
            )
    return format(value, "" if spec == "capital" else spec)


def _render(
    code: str,
    templates: tuple[str, ...],
    arguments: Mapping[str, Any],
    audience: Audience,
    capital: bool = False,
) -> str:
    if _has_extras(arguments):
        own = dict(arguments)
        before, after = (
            [worded(v, audience) for v in own.pop(k, ())] for k in ("_before", "_after")
        )
        text = _render(code, templates, own, audience, capital and not before)
        return " ".join(filter(None, ("".join(before) + text, *after)))
    if code in _FORMATS:
        return _FORMATS[code](audience, "capital" * capital, **arguments)
    if not templates:
        code, templates = templates_of(code)
    text = ""
    for literal, name, spec in _parsed(audience.language.template(code, templates, arguments)):
        text += literal[:1].upper() + literal[1:] if capital and not text else literal
        if name is not None:
            opens = capital and not text and not spec
            text += worded(arguments[name], audience, "capital" if opens else spec)
    return text


def _has_extras(arguments: Mapping[str, Any]) -> bool:
    """Whether `Message.around` has put words before or after the template."""
    return "_before" in arguments or "_after" in arguments


@cache
def _parsed(template: str) -> list[tuple[str, str | None, str]]:
    return [(literal, name, spec or "") for literal, name, spec, _ in Formatter().parse(template)]


def _plain(value: object) -> object:
    """Arguments are stored as JSON, so a date or a path becomes text at once."""
    if isinstance(value, str | dict):
        return value
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    return str(value)


def _coded(value: object) -> object:
    if isinstance(value, list):
        return list(map(_coded, value))
    return value.coded() if isinstance(value, Message) else value
