"""Synthetic rosters, for the benchmarks and the tests."""

import csv
import datetime
import math
import random
from pathlib import Path
from typing import Any

Rows = list[dict[str, Any]]

_TONGUES = {"en": 62, "en;de": 12, "en;zh": 8, "de": 10, "zh": 8}
_GUIDE_TONGUES = ("en", "en;de", "en", "en;zh", "en", "de", "en", "en", "zh", "en", "en;de", "en")


def synthetic(
    people: int, routes: int, seed: int, load: float = 0.88, plain: bool = False
) -> tuple[Rows, Rows]:
    """Tourists who fill `load` of the places, and crowd the popular routes; then the routes.

    `plain` tourists travel alone, and state only their age, budget and hours.
    """
    rng = random.Random(seed)
    tours = _routes(rng, routes, people / load, plain)
    return _tourists(rng, people, [tour["route"] for tour in tours], plain), tours


def _routes(rng: random.Random, count: int, places: float, plain: bool) -> Rows:
    sizes = [size for size in (5, 8, 12, 16, 20, 30) if size <= max(5, places / count / 2)][-4:]
    routes: Rows = []
    for n in range(count):
        hours, size = rng.choice((2, 2.5, 3, 4, 5, 6, 8)), rng.choice(sizes)
        route = {"route": f"R{n + 1:02}", "price": round(hours * rng.uniform(12, 32))}
        route |= {"hours": hours, "max_groups": 1, "min_size": max(2, size // 2), "max_size": size}
        if not plain and n < 2:  # so that everyone has somewhere to go
            route |= {"min_age": "", "languages": "en;de;zh"}
        elif not plain:
            route["min_age"] = rng.choice(("", "", "", 12, 18))
            route["languages"] = ";".join(["en", *rng.sample(("de", "zh"), rng.randint(0, 2))])
        routes.append(route)
    shares = [rng.uniform(0.6, 1.4) / route["max_size"] for route in routes]
    while sum(route["max_groups"] * route["max_size"] for route in routes) < places:
        rng.choices(routes, shares)[0]["max_groups"] += 1
    return routes


def _tourists(rng: random.Random, people: int, routes: list[str], plain: bool) -> Rows:
    fame = {route: rng.lognormvariate(0, 0.7) for route in routes}
    # On a small day, those with no English would be too few to make up a group.
    tongues = {t: share for t, share in _TONGUES.items() if people >= 200 or "en" in t}
    tourists: Rows = []
    while len(tourists) < people:
        ages = _ages_of_a_party(rng)[: people - len(tourists)]
        ages = [rng.choice(ages)] if plain else ages
        wishes: dict[str, Any] = {
            "budget": 5 * round(rng.lognormvariate(math.log(60 + ages[0] * 0.6), 0.45) / 5),
            "hours": rng.choice((2, 3, 3, 4, 4, 5, 6, 8)),
        }
        languages = rng.choices(list(tongues), list(tongues.values()))[0]
        ranked = sorted(routes, key=lambda route: rng.expovariate(fame[route]))
        choices = ";".join(ranked[: rng.randint(0, 3)])
        if not plain:
            wishes |= {"party": f"B{len(tourists) + 1:06}", "languages": languages}
            wishes["choices"] = choices
        for age in ages:
            tourists.append({"id": f"T{len(tourists) + 1:06}", "age": age} | wishes)
    return tourists


def _ages_of_a_party(rng: random.Random) -> list[int]:
    kind = rng.choices(("single", "couple", "family", "friends"), (40, 35, 17, 8))[0]
    lead = int(rng.triangular(18, 85, 38))
    if kind == "family":
        parent = rng.randint(28, 52)
        children = [rng.randint(2, 17) for _ in range(rng.randint(1, 3))]
        return [parent, parent + rng.randint(-4, 4), *children]
    others = rng.randint(2, 4) if kind == "friends" else int(kind == "couple")
    return [lead, *(max(18, lead + rng.randint(-6, 6)) for _ in range(others))]


def scarce_guides(people: int, routes: Rows, seed: int) -> Rows:
    """6% more than the fewest groups that seat everyone. Two in five lead only some routes."""
    rng = random.Random(seed)
    sizes = sorted(
        (int(r["max_size"]) for r in routes for _ in range(int(r["max_groups"]))), reverse=True
    )
    fewest = next((n for n in range(len(sizes)) if sum(sizes[:n]) >= people), len(sizes))
    names = [route["route"] for route in routes]
    return [
        {
            "guide": f"Guide {number + 1}",
            "languages": _GUIDE_TONGUES[number % len(_GUIDE_TONGUES)],
            "routes": ";".join(rng.sample(names, math.ceil(0.6 * len(names))))
            * (rng.random() < 0.4),
        }
        for number in range(math.ceil(1.06 * fewest))
    ]


def generate(people: int, routes: int, seed: int, folder: Path, **kind: Any) -> tuple[Path, Path]:
    return _written(*synthetic(people, routes, seed, **kind), folder)


def season(dates: int, people: int, routes: int, seed: int, folder: Path) -> tuple[Path, Path]:
    """Each date is a roster of its own, with its own routes."""
    tables: tuple[Rows, Rows] = [], []
    for day in range(dates):
        date = datetime.date(2027, 1, 1) + datetime.timedelta(day)
        for rows, more in zip(tables, synthetic(people, routes, 1000 * seed + day), strict=True):
            rows += (row | {"date": date} for row in more)
    return _written(*tables, folder)


def _written(tourists: Rows, routes: Rows, folder: Path) -> tuple[Path, Path]:
    folder.mkdir(parents=True, exist_ok=True)
    return write_rows(folder / "tourists.csv", tourists), write_rows(folder / "routes.csv", routes)


def read_rows(path: Path) -> Rows:
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path: Path, rows: Rows) -> Path:
    """Columns that are empty throughout are left out."""
    columns = {name: None for row in rows for name, value in row.items() if value != ""}
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(columns), extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return path
