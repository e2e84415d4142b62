"""Synthetic days of several ordinary kinds, each hard in its own way.

A day is its tables by name, as `tourweave.read_roster` takes them.
"""

import math
import random
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from rosters import Rows, write_rows

Tables = dict[str, Rows]

_PARTY_SIZES = (1, 1, 2, 2, 2, 2, 3, 4, 4, 5)
_LANGUAGES = ("en",) * 6 + ("de", "de", "fr", "es")
_HOURS = (2, 3, 4, 6, 8)


def day(kind: str, people: int, seed: int, has_ages: bool = True) -> Tables:
    tables = KINDS[kind](random.Random(f"{kind} {seed}"), people)
    if not has_ages:
        for tourist in tables["tourists"]:
            tourist.pop("age", None)
    return tables


def write_day(tables: Tables, folder: Path) -> dict[str, Path]:
    return {name: write_rows(folder / f"{name}.csv", rows) for name, rows in tables.items()}


def usual(rng: random.Random, people: int) -> Tables:
    """Parties with every wish stated, and a fifth of the seats to spare."""
    routes = _routes(rng, 8, people / 0.8, 4, 14)
    return {"tourists": _everyone(_parties(rng, people, routes)), "routes": routes}


def names(rng: random.Random, people: int) -> Tables:
    """Nothing is known of anyone, and each group has a cost."""
    routes = _routes(rng, 8, people / 0.8, 4, 15, group_penalty=50)
    return {"tourists": [{"id": f"T{n + 1}"} for n in range(people)], "routes": routes}


def school(rng: random.Random, people: int) -> Tables:
    """Pupils rank three projects. A quarter are in threes, who choose alike and are kept apart."""
    routes = _routes(rng, max(4, people // 22), people / 0.9, 8, 25)
    pupils = [{"id": f"T{n + 1}", "choices": _choices(rng, routes)} for n in range(people)]
    for first in range(0, people // 4, 3):
        three = pupils[first : first + 3]
        for pupil in three:
            others = ";".join(other["id"] for other in three if other is not pupil)
            pupil |= {"choices": three[0]["choices"], "apart": others}
    return {"tourists": pupils, "routes": routes}


def jeeps(rng: random.Random, people: int) -> Tables:
    """Six seats each, nearly all sold, and nobody travels alone."""
    routes = _routes(rng, 5, people / 0.97, 4, 6)
    parties = _parties(rng, people, routes, sizes=(2, 2, 2, 3, 4, 4, 5))
    return {"tourists": _everyone(parties), "routes": routes}


def guided(rng: random.Random, people: int) -> Tables:
    """Languages, age limits, and too few guides for everyone."""
    routes = _routes(rng, 8, people / 0.8, 6, 14)
    for route in routes[::3]:
        route["min_age"] = 12
    tourists = _everyone(_parties(rng, people, routes, have_languages=True))
    guides = _guides(rng, int(people / 1.1 / 14), routes)
    return {"tourists": tourists, "routes": routes, "guides": guides}


def cruise(rng: random.Random, people: int) -> Tables:
    """Coaches, overbooked by 15%, with age limits and exclusions."""
    routes = _routes(rng, 12, people / 1.15, 20, 40)
    for n, route in enumerate(routes):
        route |= {"min_age": 12 if n % 3 == 0 else "", "max_age": 70 if n % 4 == 1 else ""}
    tourists = _everyone(_parties(rng, people, routes))
    for tourist in tourists:
        tourist["exclude"] = rng.choice(routes)["route"] if rng.random() < 0.15 else ""
    return {"tourists": tourists, "routes": routes}


def walking(rng: random.Random, people: int) -> Tables:
    """Everyone has booked a tour and a time. Guides work shifts, and lead up to three tours."""
    timetable = ("09:30;14:00", "10:00;13:00;16:00", "11:00;18:00", "09:00;15:30", "19:30")
    limits = {"turnaround": 30, "max_groups": 3 + people // 50, "max_size": 12}
    routes: Rows = [
        {"route": f"R{n + 1}", "hours": rng.choice((1.5, 2, 2.5, 3)), "starts": starts} | limits
        for n, starts in enumerate(timetable)
    ]
    bookings = []
    for party in _parties(rng, people, routes, have_languages=True):
        route = rng.choices(routes, (5, 4, 2, 2, 1))[0]
        bookings.append(
            {"id": party[0]["party"], "count": len(party), "languages": party[0]["languages"]}
            | {"pin": route["route"], "start": rng.choice(route["starts"].split(";"))}
        )
    guides = _guides(rng, 8 + people // 22, routes)
    for guide in guides:
        earliest, latest = rng.choice((("", ""), ("", ""), ("09:00", "17:00"), ("13:00", "23:00")))
        guide |= {"earliest": earliest, "latest": latest, "max_tours": rng.choice((2, 3, 3))}
    return {"tourists": bookings, "routes": routes, "guides": guides}


def port(rng: random.Random, people: int) -> Tables:
    """Two ships call. Their guests' tours share minibuses, kayaks and guides through the day."""
    routes = _routes(rng, 8, 0, 6, 16, turnaround=20, max_groups=1 + people // 150)
    for n, (route, hours) in enumerate(zip(routes, (3, 2, 4, 2.5, 3, 6, 2, 3.5), strict=True)):
        starts = "08:30;10:00" if hours > 4 else rng.choice(("08:30;13:00", "09:00;11:30;14:00"))
        needs = ("Minibus", "Kayak", "Minibus", "")[n % 4]
        route |= {"hours": hours, "starts": starts, "needs": needs}
    parties = _parties(rng, people, routes, have_languages=True)
    for party in parties:
        _free(party, *rng.choice(((8, 17), (8, 17), (10, 19))))
    return {
        "tourists": _everyone(parties),
        "routes": routes,
        "guides": _guides(rng, 3 + people // 26, routes),
        "resources": [
            {"resource": "Minibus", "capacity": 1 + people // 70, "per": "group"},
            {"resource": "Kayak", "capacity": max(16, people // 9), "per": "person"},
        ],
    }


def park(rng: random.Random, people: int) -> Tables:
    """Routes leave every hour, and cross at sites that hold only so many."""
    sites, hourly = [f"S{n + 1}" for n in range(6)], ";".join(f"{h:02}:00" for h in range(9, 15))
    routes, stops = _routes(rng, 6, 0, 5, 20, starts=hourly, max_groups=1 + people // 300), []
    for route in routes:
        route["hours"] = rng.choice((2, 3, 4))
        by_fame = sorted(sites, key=lambda site: rng.expovariate(1 / (1 + sites.index(site))))
        stops += [
            {"route": route["route"], "site": site, "after": 15 + 60 * hour, "minutes": 40}
            for hour, site in enumerate(by_fame[: route["hours"]])
        ]
    parties = _parties(rng, people, routes)
    for party in parties:
        arrival = rng.choice((9, 9, 10, 10, 11, 13))
        _free(party, arrival, arrival + 5)
    caps = [{"resource": s, "capacity": max(20, people // 9), "per": "person"} for s in sites]
    return {"tourists": _everyone(parties), "routes": routes, "resources": caps, "stops": stops}


def clubs(rng: random.Random, people: int) -> Tables:
    """Clubs of up to 24 share coaches. Each coach has a cost, and some venues a cap."""
    routes = _routes(rng, 5, people / 0.7, 25, 52, group_penalty=400)
    for route in routes[:2]:
        route["seats"] = people // 5
    parties = _parties(rng, people, routes, sizes=(1, 2, 2, 6, 8, 11, 15, 19, 24))
    for party in parties:
        for member in party[2:]:
            member["age"] = max(18, party[0]["age"] + rng.randint(-12, 12))
    return {"tourists": _everyone(parties), "routes": routes}


def dinners(rng: random.Random, people: int) -> Tables:
    """Singles and couples at tables for eight, in 25 restaurants. Some must not meet."""
    routes = _routes(rng, 25, people / 0.85, 5, 8)
    guests = _everyone(_parties(rng, people, routes, sizes=(1, 1, 2)))
    for guest in guests:
        del guest["choices"], guest["hours"]
        other = rng.choice(guests)
        if rng.random() < 0.1 and other["party"] != guest["party"]:
            guest["apart"] = other["id"]
    return {"tourists": guests, "routes": routes}


KINDS: dict[str, Callable[[random.Random, int], Tables]] = {
    kind.__name__: kind
    for kind in (usual, names, school, jeeps, guided, cruise, walking, port, park, clubs, dinners)
}


def _routes(
    rng: random.Random, count: int, places: float, least: int, most: int, **columns: Any
) -> Rows:
    groups, extra = divmod(max(count, math.ceil(places / most)), count)
    return [
        {"route": f"R{n + 1}", "price": rng.randrange(30, 130, 5), "hours": rng.choice(_HOURS)}
        | {"max_groups": groups + (n < extra), "min_size": least, "max_size": most}
        | columns
        for n in range(count)
    ]


def _choices(rng: random.Random, routes: Rows) -> str:
    """Three, and the first routes are far more popular than the last."""
    turn = {r["route"]: rng.expovariate(1 / (1 + n) ** 0.8) for n, r in enumerate(routes)}
    return ";".join(sorted(turn, key=turn.__getitem__)[:3])


def _parties(
    rng: random.Random,
    people: int,
    routes: Rows,
    sizes: Sequence[int] = _PARTY_SIZES,
    have_languages: bool = False,
) -> list[Rows]:
    """One or two adults, and the rest are children."""
    parties, so_far = [], 0
    while so_far < people:
        size, age = min(rng.choice(sizes), people - so_far), rng.randint(21, 75)
        shared = {
            "party": f"P{so_far + 1}",
            "budget": rng.randrange(40, 150, 10),
            "hours": rng.choice(_HOURS),
            "choices": _choices(rng, routes),
            "languages": rng.choice(_LANGUAGES) if have_languages else "",
        }
        ages = [age + rng.randint(-3, 3) if n < 2 else rng.randint(4, 17) for n in range(size)]
        parties.append(
            [{"id": f"T{so_far + n + 1}", "age": a} | shared for n, a in enumerate(ages)]
        )
        so_far += size
    return parties


def _everyone(parties: list[Rows]) -> Rows:
    return [tourist for party in parties for tourist in party]


def _free(party: Rows, earliest: int, latest: int) -> None:
    for tourist in party:
        tourist |= {"earliest": f"{earliest:02}:00", "latest": f"{latest:02}:00"}


def _guides(rng: random.Random, count: int, routes: Rows) -> Rows:
    """Half of them lead only three routes."""
    tours = [route["route"] for route in routes]
    return [
        {
            "guide": f"g{n + 1}",
            "languages": ";".join(sorted({rng.choice(_LANGUAGES), rng.choice(_LANGUAGES)})),
            "routes": ";".join(rng.sample(tours, 3)) if rng.random() < 0.5 else "",
        }
        for n in range(count)
    ]
