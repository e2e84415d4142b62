"""Messages in pydantic models: English text in each field, and its code in `codes`."""

from typing import Annotated, Any

from pydantic import (
    BaseModel,
    PlainSerializer,
    SerializationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    computed_field,
    model_validator,
)
from typing_extensions import TypedDict

from tourweave.messages.message import Message, word

FOR_THE_PAGE = {"medium": "page"}
"""The context with which the API dumps a model. Without a context, text is stored in English."""


def _keep_message(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    """pydantic would copy a message into a plain `str`."""
    return value if isinstance(value, Message) else validate(value)


def _dump(text: str, info: SerializationInfo) -> str:
    return word(text, info.context["medium"]) if info.context else str(text)


Text = Annotated[str, WrapValidator(_keep_message), PlainSerializer(_dump, return_type=str)]
"""The type of a field that may hold a message."""


class Coded(TypedDict):
    """A message as JSON. An argument is text, a number, another of these, or a list of them."""

    code: str
    arguments: dict[str, Any]


class WithCodes(BaseModel):
    """A model whose JSON has the key `codes`, with the code of each message by its field."""

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @property
    def codes(self) -> dict[str, Coded | list[Coded | None]]:
        codes: dict[str, Any] = {}
        for name, value in self.__dict__.items():
            if _has_code(value):
                codes[name] = value.coded()
            elif isinstance(value, list | tuple) and value and isinstance(value[0], str):
                each = [text.coded() if _has_code(text) else None for text in value]
                codes |= {name: each} if any(each) else {}
        return codes

    @model_validator(mode="before")
    @classmethod
    def _restore_messages(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(codes := data.get("codes"), dict)):
            return data
        return {name: _restored(v, codes.get(name)) for name, v in data.items() if name != "codes"}


def _has_code(value: object) -> bool:
    return isinstance(value, Message) and bool(value.code)


def _restored(value: Any, coded: Any) -> Any:
    """A damaged code is ignored, since the English beside it says the same."""
    match value, coded:
        case str(), {"code": str(), "arguments": dict()}:
            return Message.restore(value, coded)
        case [*texts], [*each] if len(texts) == len(each):
            return list(map(_restored, texts, each))
    return value
