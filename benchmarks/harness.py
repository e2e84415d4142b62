"""What the benchmarks share: their arguments, timed commands and tables."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import tourweave

TOURWEAVE = [sys.executable, "-m", "tourweave"]
RESULTS = Path(__file__).with_name("results")
_OPTIONAL = ("guides", "resources", "stops")
# A child's peak memory starts at its parent's, so a small process stands between.
_LAUNCH = """import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def arguments(about: str | None, seeds: Sequence[int] = (1, 2, 3, 4, 5)) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("--seeds", type=int, nargs="+", default=seeds)
    parser.add_argument("--checker", type=Path, help="a script that checks plans as well")
    return parser


class Ran(NamedTuple):
    seconds: float
    megabytes: float


def timed(*command: Any, **environment: str) -> Ran:
    """Wall time and peak memory of one `tourweave` command, start-up included."""
    launcher = [sys.executable, "-c", _LAUNCH, *TOURWEAVE, *map(str, command)]
    status, seconds, peak = subprocess.check_output(launcher, env=os.environ | environment).split()
    if int(status) not in (0, 3):
        raise SystemExit(f"tourweave {command} exited with {int(status)}")
    return Ran(float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3))


def checked(checker: Path | None, tourists: Path, routes: Path, plan: Path, *guides: Path) -> Any:
    """The plan, once our checker and any other have passed it.

    `checker` takes TOURISTS ROUTES PLAN [GUIDES], and exits with 0 for a valid plan.
    """
    files = tourists, routes, plan, *guides
    own = [*TOURWEAVE, "check", *files[:3], *(f"--guides={file}" for file in guides)]
    for command in [own, *([[sys.executable, checker, *files]] if checker else [])]:
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return tourweave.read_plan(plan)


def table_flags(files: Mapping[str, Path]) -> list[str]:
    return [f"--{name}={files[name]}" for name in _OPTIONAL if name in files]


def planned(files: Mapping[str, Path], limit: float | None, checker: Path | None) -> dict[str, Any]:
    """The figures of one `tourweave plan`, which checks its own plan.

    `checker` takes TOURISTS ROUTES PLAN GUIDES RESOURCES STOPS, with - for no table.
    """
    first, out = (files["tourists"], files["routes"]), files["tourists"].with_name("plan.json")
    flags = table_flags(files)
    ran = timed("plan", *first, *flags, *[f"--time-limit={limit}"] * bool(limit), "--out", out)
    if checker:
        command = [sys.executable, checker, *first, out, *(files.get(n, "-") for n in _OPTIONAL)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    plan = json.loads(out.read_text(encoding="utf-8"))
    figures = {name: plan[name] for name in ("placed", "score", "bound", "gap")}
    return ran._asdict() | figures | {"short": plan["placed_bound"] - plan["placed"]}


def warm_up() -> None:
    tourweave.plan(tourweave.demo_roster())


def keep(benchmark: str, **figures: Any) -> dict[str, Any]:
    """Add one run to results/BENCHMARK.jsonl."""
    RESULTS.mkdir(exist_ok=True)
    with (RESULTS / f"{benchmark}.jsonl").open("a") as file:
        print(json.dumps(figures), file=file)
    return figures


def spread(values: Iterable[float], form: str = ".2f", unit: str = "") -> str:
    """The mean, with the least and the most."""
    values = list(values)
    middle, least, most = (format(f(values), form) for f in (mean, min, max))
    return f"{middle}{unit}" + f" ({least} to {most})" * (least != most)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
