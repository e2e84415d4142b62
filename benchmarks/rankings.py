"""A day of ranked choices and no ages, beside the short HiGHS model that a user might write."""

import argparse
import shutil
import tempfile
import time
from pathlib import Path

from harness import heading, keep, planned, row, spread, warm_up
from peers.programme import Builder, LinearModel, with_highs

import tourweave
from tourweave.checking.score import group_satisfaction
from tourweave.model.roster import Day, days_of, head_count

RUNS, PEER_SECONDS = 3, 120


def short_model(day: Day) -> LinearModel:
    """One binary for each party and route, and one count of groups for each route."""
    model, settings = Builder(), tourweave.Settings()
    goes = [
        [model.variable(group_satisfaction(party, route, settings)) for route in day.routes]
        for party in day.parties
    ]
    for options in goes:
        model.row(dict.fromkeys(options, 1), 1, 1)
    for route, takers in zip(day.routes, zip(*goes, strict=True), strict=True):
        groups = model.variable(most=route.max_groups)
        people = dict(zip(takers, map(head_count, day.parties), strict=True))
        model.row(people | {groups: -route.min_size}, least=0)
        model.row(people | {groups: -route.max_size}, most=0)
    return model.programme()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with tourists.csv and routes.csv")
    given, names = parser.parse_args().folder, ("tourists", "routes")
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(shutil.copy(given / f"{name}.csv", folder)) for name in names}
        roster = tourweave.read_roster(*files.values())
        model, runs = short_model(days_of(roster)[None]), []
        for _ in range(RUNS):
            ours, peer = planned(files, None, None), with_highs(model, PEER_SECONDS)
            start = time.perf_counter()
            plan = tourweave.plan(roster)
            alone = {"score": plan.score, "gap": plan.gap, "seconds": time.perf_counter() - start}
            runs.append(keep("rankings", command=ours, alone=alone, highs=peer._asdict()))
    heading("Solver", "Score", "Proved", "Seconds")
    for way, label in {"command": "the whole command", "alone": "planning alone"}.items():
        row(
            f"Tourweave, {label}",
            spread((run[way]["score"] for run in runs), ",.1f"),
            sum(run[way]["gap"] <= 1e-6 for run in runs),
            spread(run[way]["seconds"] for run in runs),
        )
    row(
        "HiGHS, solving alone",
        spread((run["highs"]["objective"] for run in runs), ",.1f"),
        sum(run["highs"]["is_proved"] for run in runs),
        spread(run["highs"]["seconds"] for run in runs),
    )


if __name__ == "__main__":
    main()
