"""What can be set in each solver."""

from collections.abc import Mapping
from typing import Annotated, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from tourweave.model.errors import InputError, suggestion

_Chance = Annotated[float, Field(ge=0, le=1)]
_Exponent = Annotated[float, Field(ge=0, le=100)]
_Positive = Annotated[float, Field(ge=1e-12, le=1e12)]
_Few = Annotated[int, Field(ge=1, le=10_000)]
_Many = Annotated[int, Field(ge=1, le=10**9)]


class Parameters(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class ColonyParameters(Parameters):
    """The first six defaults are the paper's. It does not give the others."""

    ants: _Few = 34
    iterations: _Many = 500
    gamma: _Exponent = 3
    delta_c: Annotated[float, Field(ge=0, le=1e12)] = 1
    q: _Positive = 3500
    rho: Annotated[float, Field(gt=0, lt=1)] = 0.3
    alpha: _Exponent = 1
    beta: _Exponent = 2
    q0: _Chance = 0.5
    p_b: _Chance = 0.5
    u: Annotated[float, Field(ge=1, le=1e12)] = 10
    tau_0: _Positive = 1
    ti_0: _Positive = 1
    restarts: Annotated[int, Field(ge=0, le=100_000)] = 30
    foraging: bool = True
    dynamic_selection: bool = True
    dynamic_priority: bool = True


class PlusParameters(Parameters):
    """`iterations` ends the run only if there is no time limit."""

    ants: _Few = 10
    iterations: _Many = 500
    alpha: _Exponent = 1
    beta: _Exponent = 2
    gamma: _Exponent = 0.5
    rho: Annotated[float, Field(gt=0, lt=1)] = 0.3
    q0: _Chance = 0.5
    steps: _Many = 300  # that one ant may take, beyond one for each tourist
    patience: _Many = 8  # iterations without a better solution before a restart


class RivalParameters(Parameters):
    """`iterations` (children, or shakes) ends the run only if there is no time limit."""

    iterations: _Many = 5000
    population: Annotated[_Few, Field(ge=2)] = 30
    mutation: _Chance = 0.3
    greed: _Exponent = 2
    tabu_steps: _Few = 5
    tenure: _Few = 7
    widest_shake: Annotated[_Few, Field(ge=2)] = 5


SOLVER_PARAMETERS: dict[str, Parameters] = {
    "auto": Parameters(),
    "exact": Parameters(),
    "aco": ColonyParameters(foraging=False, dynamic_selection=False, dynamic_priority=False),
    "bf-aco": ColonyParameters(dynamic_selection=False, dynamic_priority=False),
    "kaca": ColonyParameters(),
    "kaca-plus": PlusParameters(),
    # The rivals' were chosen by benchmarks/tuning.py.
    "greedy-ga": RivalParameters(mutation=0.1),
    "tabu-ga": RivalParameters(tabu_steps=2),
    "hybrid-ga": RivalParameters(greed=4, widest_shake=7, population=10, mutation=0.6),
    "vns": RivalParameters(greed=0),
}

_Kind = TypeVar("_Kind", bound=Parameters)


def with_changes(solver: str, usual: _Kind, changes: Mapping[str, float]) -> _Kind:
    try:
        return usual.model_validate(usual.model_dump() | {k.lower(): v for k, v in changes.items()})
    except ValidationError as error:
        names = list(type(usual).model_fields)
        problems = [
            f'{solver} has no parameter "{name}".{suggestion(name, names)}'
            if fault["type"] == "extra_forbidden"
            else f"The parameter {name} is {fault['input']}. {fault['msg']}."
            for fault in error.errors()
            for name in map(str, fault["loc"][:1])
        ]
        raise InputError(*problems) from None
