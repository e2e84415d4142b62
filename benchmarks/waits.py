"""How long an operator waits: starting, planning again and advice."""

import random
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from harness import arguments, heading, keep, row, spread, timed, warm_up
from rosters import generate

import tourweave

Waits = Iterator[tuple[str, float]]


def seconds_of(call: Callable[..., Any], *given: Any, **named: Any) -> float:
    start = time.perf_counter()
    call(*given, **named)
    return time.perf_counter() - start


def with_ten_changes(roster: tourweave.Roster, seed: int) -> tourweave.Roster:
    """Five people cancel and five book."""
    rng = random.Random(seed)
    gone = {tourist.id for tourist in rng.sample(roster.tourists, 5)}
    new = (replace(t, id=f"new {t.id}", party=None) for t in rng.sample(roster.tourists, 5))
    return replace(roster, tourists=(*(t for t in roster.tourists if t.id not in gone), *new))


def in_the_library(files: tuple[Path, Path], seed: int) -> Waits:
    roster = tourweave.read_roster(*files)
    plan, changed = tourweave.plan(roster), with_ten_changes(roster, seed)
    yield "Planning again after ten changes", seconds_of(tourweave.plan, changed, previous=plan)
    yield "Advice on capacity", seconds_of(tourweave.advise, roster, plan)


def main() -> None:
    options, waits = arguments(__doc__).parse_args(), defaultdict(list)
    warm_up()
    timed("demo")
    for seed in options.seeds:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            day = generate(1000, 10, seed, folder / "day")
            measured = [
                ("`tourweave --help`", timed("--help").seconds),
                ("`tourweave demo`", timed("demo").seconds),
                *in_the_library(day, seed),
            ]
            if seed == options.seeds[0]:
                cold = timed("demo", NUMBA_CACHE_DIR=name).seconds
                measured.append(("The first `tourweave demo`, which compiles", cold))
        for what, seconds in measured:
            waits[what].append(keep("waits", what=what, seed=seed, seconds=seconds)["seconds"])
    heading("What", "Seconds")
    for what, seconds in waits.items():
        row(what, spread(seconds, ".3f" if max(seconds) < 0.5 else ".1f"))


if __name__ == "__main__":
    main()
