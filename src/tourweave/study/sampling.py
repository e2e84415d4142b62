"""The paper's data method: age bands, a sample in proportion, and groups spread over routes."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tourweave.checking.score import group_satisfaction
from tourweave.model.errors import InputError
from tourweave.model.roster import Roster, Tourist
from tourweave.model.settings import Settings
from tourweave.study.population import synthetic_route, synthetic_tourists

BAND_ENDS = (18, 40, 60)
_SMALLEST, _LARGEST = 2, 5
_MOST_GROUPS, _MOST_ROUTES = 500_000, 1_000


def sample_instance(
    population: Roster | None = None,
    *,
    tourists: int = 15,
    groups: int = 300,
    routes: int = 3,
    max_groups: int = 5,
    seed: int = 0,
) -> dict[str, Any]:
    """Candidate groups in the JSON shape that `read_candidates` takes.

    They are different sets of 2 to 5, each on a random route, and one partition is planted
    among them. The same seed gives the same sets whatever the number of routes.
    """
    people, places, sets, spread = np.random.default_rng(seed).spawn(4)
    everyone = population.tourists if population else synthetic_tourists(people)
    offered = list(population.routes[:routes]) if population else []
    _check(tourists, groups, routes, max_groups, len(offered) or _MOST_ROUTES)
    offered = offered or [synthetic_route(number + 1, places) for number in range(routes)]
    chosen = sample_by_age(everyone, tourists, people)
    planted = np.array_split(sets.permutation(tourists), math.ceil(tourists / _LARGEST))
    pool = {tuple(sorted(part.tolist())): index % routes for index, part in enumerate(planted)}
    while len(pool) < groups:
        size = sets.integers(_SMALLEST, min(tourists, _LARGEST) + 1)
        members = tuple(sorted(sets.choice(tourists, size, replace=False).tolist()))
        pool.setdefault(members, int(spread.integers(routes)))
    entries, settings = list(pool.items()), Settings()
    return {
        "tourists": [tourist.id for tourist in chosen],
        "routes": [{"route": route.name, "max_groups": max_groups} for route in offered],
        "groups": [
            {
                "tourists": [chosen[member].id for member in members],
                "route": offered[route].name,
                "satisfaction": round(
                    group_satisfaction([chosen[m] for m in members], offered[route], settings), 4
                ),
            }
            for members, route in (entries[index] for index in sets.permutation(groups).tolist())
        ],
    }


def sample_by_age(
    everyone: Sequence[Tourist], count: int, generator: np.random.Generator
) -> list[Tourist]:
    """Each band gives its share of the sample, rounded by largest remainders."""
    bands: list[list[Tourist]] = [[] for _ in range(len(BAND_ENDS) + 1)]
    for tourist in {tourist.id: tourist for tourist in everyone}.values():
        if tourist.age is not None:
            bands[bisect_left(BAND_ENDS, tourist.age)].append(replace(tourist, count=1))
    sizes = np.array([len(band) for band in bands])
    if sizes.sum() < count:
        raise InputError(
            f"The roster has {sizes.sum():,} tourists of known age, and {count:,} are needed."
        )
    quotas, remainders = np.divmod(count * sizes, sizes.sum())
    quotas[np.argsort(-remainders, kind="stable")[: count - quotas.sum()]] += 1
    return [
        band[index]
        for band, quota in zip(bands, quotas, strict=True)
        for index in sorted(generator.permutation(len(band))[:quota].tolist())
    ]


def _check(tourists: int, groups: int, routes: int, max_groups: int, most_routes: int) -> None:
    if tourists < _SMALLEST:
        raise InputError(f"At least {_SMALLEST} tourists are needed, not {tourists}.")
    if not 1 <= routes <= most_routes:
        raise InputError(f"{routes} routes were asked for, and there can be 1 to {most_routes:,}.")
    fewest = math.ceil(tourists / _LARGEST)
    most = min(_MOST_GROUPS, sum(math.comb(tourists, n) for n in range(_SMALLEST, _LARGEST + 1)))
    if not fewest <= groups <= most:
        raise InputError(
            f"{tourists:,} tourists can make {fewest:,} to {most:,} groups, not {groups:,}."
        )
    if routes * max_groups < fewest:
        raise InputError(
            f"{routes} routes with a cap of {max_groups} cannot hold {tourists:,} tourists."
        )
