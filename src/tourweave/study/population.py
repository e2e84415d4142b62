"""The people whom instances are sampled from, and the routes that they are offered."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.model.roster import Roster, Route, Tourist
from tourweave.model.settings import Settings
from tourweave.reading.entry import read_roster

_PEOPLE = 1000
_AGE_BANDS = {(3, 18): 0.14, (19, 40): 0.40, (41, 60): 0.30, (61, 85): 0.16}
_HOURS = (2.0, 3.0, 4.0, 5.0, 6.0, 8.0)


def synthetic_tourists(generator: np.random.Generator) -> tuple[Tourist, ...]:
    """The paper's 1,000 were never published, so these shares and budgets are our own."""
    bands = generator.choice(list(_AGE_BANDS), _PEOPLE, p=list(_AGE_BANDS.values()))
    ages = generator.integers(bands[:, 0], bands[:, 1] + 1)
    budgets = 5 * np.round((55 + 0.7 * ages) * generator.lognormal(0, 0.4, _PEOPLE) / 5)
    hours = generator.choice(_HOURS, _PEOPLE)
    return tuple(
        Tourist(id=f"T{number:04}", age=int(age), budget=float(budget), hours=float(wanted))
        for number, (age, budget, wanted) in enumerate(zip(ages, budgets, hours, strict=True), 1)
    )


def synthetic_route(number: int, generator: np.random.Generator) -> Route:
    hours = float(generator.choice(_HOURS))
    price = float(round(hours * generator.uniform(14, 30)))
    return Route(name=f"R{number}", price=price, hours=hours, max_groups=1, max_size=1)


def read_population(
    tourists: Path | None, routes: Path | None, columns: Mapping[str, str]
) -> Roster | None:
    """Read the tables to sample from, if any.

    Only ages, budgets, hours and choices are used, so the routes need no limits.
    """
    if tourists is None:
        if routes is not None:
            raise InputError(msg("flag.needs-roster", "--routes-file goes with --roster."))
        return None
    unused = ["date", "pin", "exclude", "apart", *["choices"] * (routes is None)]
    named = dict.fromkeys(unused, "") | dict(columns)
    settings = Settings(columns=named, max_groups=1, max_size=1_000_000, repeated_routes="first")
    roster = read_roster(tourists, routes or [{"route": "none"}], settings=settings)
    return roster if routes else Roster(tourists=roster.tourists, routes=())
