"""Synthetic rosters, for the benchmarks and the tests.

Benchmarks can also take rosters from another generator: see `generate`.
"""

import csv
import datetime
import math
import random
import subprocess
import sys
from pathlib import Path
from typing import Any

Rows = list[dict[str, Any]]

_TONGUES = {"en": 66, "en;de": 10, "en;zh": 8, "de": 9, "zh": 7}
_GUIDE_TONGUES = ("en", "en;de", "en", "en;zh", "en", "de", "en", "en", "zh", "en", "en;de", "en")


def synthetic(people: int, routes: int, seed: int, load: float = 0.85) -> tuple[Rows, Rows]:
    """Tourists in parties of 1 to 4, and routes on which they fill `load` of the places."""
    rng = random.Random(seed)
    names = [f"Tour {number}" for number in range(1, routes + 1)]
    largest = min(20, max(5, people // routes // 2))
    tours: Rows = []
    for index, name in enumerate(names):
        size, hours = rng.randint(max(5, largest // 2), largest), rng.randint(2, 8)
        tours.append(
            {
                "route": name,
                "price": hours * rng.randint(13, 28),
                "hours": hours,
                "max_groups": max(1, math.ceil(people / load / routes / size - 0.4)),
                "min_size": size // 3,
                "max_size": size,
                "languages": "en;de;zh" if index % 3 == 0 else rng.choice(("en", "en;de", "en;zh")),
            }
        )
    tourists: Rows = []
    while len(tourists) < people:
        age, wishes = (
            rng.randint(19, 78),
            rng.choices(names, range(routes, 0, -1), k=rng.randint(0, 3)),
        )
        shared = {
            "budget": 10 * rng.randint(4, 18),
            "hours": rng.randint(2, 8),
            "party": f"P{len(tourists) + 1}",
            "languages": rng.choices(list(_TONGUES), list(_TONGUES.values()))[0],
            "choices": ";".join(dict.fromkeys(wishes)),
        }
        for member in range(min(people - len(tourists), rng.choice((1, 1, 2, 2, 2, 3, 4)))):
            own_age = rng.randint(3, 17) if member > 1 else age + rng.randint(-4, 4)
            tourists.append({"id": f"T{len(tourists) + 1}", "age": own_age, **shared})
    return tourists, tours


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


def generate(
    generator: Path | None, people: int, routes: int, seed: int, folder: Path, *flags: str
) -> tuple[Path, Path]:
    """Write tourists.csv and routes.csv.

    `generator` is a script that takes PEOPLE ROUTES SEED FOLDER [--plain] [--load SHARE].
    """
    files = folder / "tourists.csv", folder / "routes.csv"
    folder.mkdir(parents=True, exist_ok=True)
    if generator:
        subprocess.run(
            [sys.executable, generator, *map(str, (people, routes, seed, folder)), *flags],
            check=True,
        )
        return files
    tourists, tours = synthetic(
        people, routes, seed, float(flags[1]) if "--load" in flags else 0.85
    )
    if "--plain" in flags:
        tourists = [
            {name: row[name] for name in ("id", "age", "budget", "hours")} for row in tourists
        ]
    write_rows(files[0], tourists)
    write_rows(files[1], tours)
    return files


def season(
    generator: Path | None, dates: int, people: int, routes: int, seed: int, folder: Path
) -> tuple[Path, Path]:
    """Each date is a roster of its own, with its own routes."""
    tables: tuple[Rows, Rows] = [], []
    for day in range(dates):
        date = datetime.date(2027, 1, 1) + datetime.timedelta(day)
        files = generate(generator, people, routes, 1000 * seed + day, folder)
        for rows, file in zip(tables, files, strict=True):
            rows += ({**row, "date": date} for row in read_rows(file))
    for rows, file in zip(tables, files, strict=True):
        write_rows(file, rows)
    return files


def read_rows(path: Path) -> Rows:
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path: Path, rows: Rows) -> Path:
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path
