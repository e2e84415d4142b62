"""The parameters of each solver, with their ranges and defaults."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from tourweave.messages.message import msg, tr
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
    gamma: _Exponent = 3  # the weight of the selection count Ti
    delta_c: Annotated[float, Field(ge=0, le=1e12)] = 1  # the step by which Ti grows
    q: _Positive = 3500  # the scale of the pheromone deposit
    rho: Annotated[float, Field(gt=0, lt=1)] = 0.3  # the evaporation rate
    alpha: _Exponent = 1  # the weight of the pheromone
    beta: _Exponent = 2  # the weight of the heuristic value
    q0: _Chance = 0.5  # the probability of a greedy choice
    p_b: _Chance = 0.5  # the probability that foraging rebuilds uniformly at random
    u: Annotated[float, Field(ge=1, le=1e12)] = 10  # the highest pheromone over the floor
    tau_0: _Positive = 1  # the initial pheromone
    ti_0: _Positive = 1  # the initial Ti
    restarts: Annotated[int, Field(ge=0, le=100_000)] = 30  # for one ant, after dead ends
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
    steps: _Many = 300  # the search steps that an ant may take, beyond one for each tourist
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
    # The rivals' defaults were chosen by benchmarks/tuning.py.
    "greedy-ga": RivalParameters(mutation=0.1),
    "tabu-ga": RivalParameters(tabu_steps=2),
    "hybrid-ga": RivalParameters(greed=4, widest_shake=7, population=10, mutation=0.6),
    "vns": RivalParameters(greed=0),
}

_Kind = TypeVar("_Kind", bound=Parameters)


def with_changes(solver: str, usual: _Kind, changes: Mapping[str, float]) -> _Kind:
    """The defaults with these changes. Raises InputError for a bad name or value."""
    try:
        return usual.model_validate(usual.model_dump() | {k.lower(): v for k, v in changes.items()})
    except ValidationError as error:
        raise InputError(*(_problem(solver, usual, fault) for fault in error.errors())) from None


def _problem(solver: str, usual: Parameters, fault: Mapping[str, Any]) -> str:
    name = str(fault["loc"][0])
    if fault["type"] == "extra_forbidden":
        hint = suggestion(name, type(usual).model_fields)
        return msg(
            "parameter.unknown",
            '{solver} has no parameter "{name}".{hint}',
            solver=solver,
            name=name,
            hint=hint,
        )
    limit = np.format_float_positional(next(iter(fault.get("ctx", {}).values()), 0), trim="-")
    rules = {
        "greater_than": tr("Input should be greater than {limit}", limit=limit),
        "greater_than_equal": tr("Input should be greater than or equal to {limit}", limit=limit),
        "less_than": tr("Input should be less than {limit}", limit=limit),
        "less_than_equal": tr("Input should be less than or equal to {limit}", limit=limit),
        "finite_number": tr("Input should be a finite number"),
        "int_from_float": tr(
            "Input should be a valid integer, got a number with a fractional part"
        ),
        "bool_parsing": tr("Input should be a valid boolean, unable to interpret input"),
    }
    value, rule = str(fault["input"]), rules.get(fault["type"], fault["msg"])
    return msg(
        "parameter.invalid",
        "The parameter {name} is {value}. {rule}.",
        name=name,
        value=value,
        rule=rule,
    )
