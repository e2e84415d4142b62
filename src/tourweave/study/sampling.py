"""The paper's data method: age bands, a sample in proportion, and groups spread over routes."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tourweave.checking.score import group_satisfaction
from tourweave.messages.message import msg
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
    """Sample an instance by the paper's method, as the dict that `read_candidates` takes.

    The candidate groups are distinct sets of 2 to 5 tourists, each on a random route, with one
    partition planted among them.

    Args:
        population: The tourists and routes to sample from. By default they are synthetic.
        tourists: The number of people, who are drawn in proportion from four age bands.
        groups: The number of candidate groups.
        routes: The number of routes.
        max_groups: The most groups that each route may run.
        seed: The same seed gives the same sets, whatever the number of routes.

    Raises:
        InputError: If no instance has these sizes, or too few tourists have a known age.
    """
    people, places, sets, spread = np.random.default_rng(seed).spawn(4)
    everyone = population.tourists if population else synthetic_tourists(people)
    offered = list(population.routes[:routes]) if population else []
    if fault := _fault(tourists, groups, routes, max_groups, len(offered) or _MOST_ROUTES):
        raise InputError(fault)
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
    """A sample stratified by age band, with the bands' shares rounded by largest remainders."""
    bands: list[list[Tourist]] = [[] for _ in range(len(BAND_ENDS) + 1)]
    for tourist in {tourist.id: tourist for tourist in everyone}.values():
        if tourist.age is not None:
            bands[bisect_left(BAND_ENDS, tourist.age)].append(replace(tourist, count=1))
    sizes = np.array([len(band) for band in bands])
    if sizes.sum() < count:
        problem = msg(
            "sample.too-few-ages",
            "The roster has {known:,} tourists of known age, and {needed:,} are needed.",
            known=sizes.sum(),
            needed=count,
        )
        raise InputError(problem)
    quotas, remainders = np.divmod(count * sizes, sizes.sum())
    quotas[np.argsort(-remainders, kind="stable")[: count - quotas.sum()]] += 1
    return [
        band[index]
        for band, quota in zip(bands, quotas, strict=True)
        for index in sorted(generator.permutation(len(band))[:quota].tolist())
    ]


def _fault(tourists: int, groups: int, routes: int, cap: int, most_routes: int) -> str | None:
    if tourists < _SMALLEST:
        return msg(
            "sample.tourists",
            "At least {least} tourists are needed, not {n}.",
            least=_SMALLEST,
            n=tourists,
        )
    if not 1 <= routes <= most_routes:
        return msg(
            "sample.routes",
            "{n} routes were asked for, and there can be 1 to {most:,}.",
            n=routes,
            most=most_routes,
        )
    fewest = math.ceil(tourists / _LARGEST)
    most = min(_MOST_GROUPS, sum(math.comb(tourists, n) for n in range(_SMALLEST, _LARGEST + 1)))
    if not fewest <= groups <= most:
        sizes = {"tourists": tourists, "fewest": fewest, "most": most, "n": groups}
        return msg(
            "sample.groups",
            "{tourists:,} tourists can make {fewest:,} to {most:,} groups, not {n:,}.",
            **sizes,
        )
    if routes * cap < fewest:
        sizes = {"routes": routes, "cap": cap, "n": tourists}
        return msg(
            "sample.cap", "{routes} routes with a cap of {cap} cannot hold {n:,} tourists.", **sizes
        )
    return None
