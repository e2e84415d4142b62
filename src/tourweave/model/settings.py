"""The operator's priorities, and how their files are to be read."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from tourweave.messages.message import tr

_Weight = Annotated[float, Field(ge=0, le=1e6, allow_inf_nan=False)]
_Count = Annotated[int, Field(ge=0, le=1_000_000)]
_STRICT = ConfigDict(frozen=True, extra="forbid", strict=True)


class Weights(BaseModel):
    """The share of each fit in a tourist's points. Only their ratios matter."""

    model_config = _STRICT

    time: _Weight = 1.0
    cost: _Weight = 1.0
    age: _Weight = 1.0
    choice: _Weight = 1.0

    @property
    def total(self) -> float:
        return self.time + self.cost + self.age + self.choice

    @model_validator(mode="after")
    def _one_counts(self) -> Self:
        if self.total < 1e-9:
            raise ValueError(tr("at least one weight must be above 0"))
        return self


class Settings(BaseModel):
    """Everything that a settings file can hold. `docs/settings.md` explains each."""

    model_config = _STRICT

    weights: Weights = Weights()
    age_span: Annotated[float, Field(ge=1e-3, le=1e6, allow_inf_nan=False)] = 20.0
    hard_budget: bool = False
    hard_hours: bool = False
    only_chosen: bool = False
    fewest_groups: bool = False
    fair: bool = False
    latest_wait_first: bool = False
    move_cost: Annotated[float, Field(ge=0, le=1e4, allow_inf_nan=False)] | None = None

    columns: dict[str, str] = {}
    sheets: dict[str, str] = {}
    max_groups: _Count | None = None
    max_size: Annotated[_Count, Field(ge=1)] | None = None
    min_size: Annotated[_Count, Field(ge=1)] | None = None
    group_penalty: Annotated[float, Field(ge=0, le=1e6, allow_inf_nan=False)] | None = None
    encoding: str | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    decimal_mark: Literal[".", ","] | None = None
    exchange_rates: dict[str, Annotated[float, Field(gt=0, allow_inf_nan=False)]] = {}
    cancelled: Annotated[tuple[str, ...], Field(strict=False)] = ()
    repeated_routes: Literal["first", "all"] | None = None
    answers: dict[str, str] = {}

    def scores_like(self, other: Self) -> bool:
        return (self.weights, self.age_span) == (other.weights, other.age_span)

    def carried_over(self) -> Self:
        """What a later plan inherits. Permission to move people must be given each time."""
        return self.model_copy(update={"move_cost": None})

    @field_validator("columns", mode="before")
    @classmethod
    def _flatten(cls, columns: Any) -> Any:
        """TOML reads `routes.price = "Cost"` as a table within the table."""
        if not isinstance(columns, dict):
            return columns
        flat: dict[str, Any] = {}
        for key, value in columns.items():
            nested = isinstance(value, dict)
            flat |= {f"{key}.{field}": v for field, v in value.items()} if nested else {key: value}
        return flat
