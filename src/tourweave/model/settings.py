"""How satisfaction is weighed, and which wishes are hard limits."""

from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

_Weight = Annotated[float, Field(ge=0, le=1e6, allow_inf_nan=False)]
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
        if self.total == 0:
            raise ValueError("at least one weight must be above 0")
        return self


class Settings(BaseModel):
    """The operator's priorities.

    `age_span` is the distance in years from a group's anchor age at which the
    age fit reaches 0. `hard_budget` keeps a tourist off routes that cost more
    than their budget, and `hard_hours` off routes longer than their hours.
    """

    model_config = _STRICT

    weights: Weights = Weights()
    age_span: Annotated[float, Field(gt=0, allow_inf_nan=False)] = 20.0
    hard_budget: bool = False
    hard_hours: bool = False
