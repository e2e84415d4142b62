"""Tourweave beside first come, first served, HiGHS and CP-SAT, on the same rosters and cores."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from gap_plot import plot_gaps
from harness import RESULTS, arguments, heading, keep, row, spread, warm_up
from peers.running import PEERS, Files, Step, steps_of
from rosters import generate

import tourweave

ROUTES = {60: 4, 200: 6, 1000: 10, 10_000: 25}
Case = dict[str, Any]


def our_steps(files: Files, time_limit: float | None = None) -> tuple[list[Step], float]:
    """Returns the proved bound too."""
    roster, steps = tourweave.read_roster(**files), []

    def note(progress: tourweave.Progress) -> None:
        if not steps or (progress.placed, progress.score) > steps[-1][1:]:
            steps.append(Step(time.perf_counter() - start, progress.placed, progress.score))

    start = time.perf_counter()
    plan = tourweave.plan(roster, time_limit=time_limit, progress=note)
    seconds, verdict = time.perf_counter() - start, tourweave.check(roster, plan)
    assert not verdict.faults
    assert abs(verdict.score - steps[-1].score) < 1e-6 * verdict.score
    return [*steps, Step(seconds, verdict.placed, verdict.score)], plan.bound


def final(steps: Sequence[Step]) -> Step | None:
    """The best plan, when it was first found."""
    return max(steps, key=lambda step: (step.placed, round(step.score, 4)), default=None)


def head_start(case: Case) -> tuple[str, float]:
    """The best peer, and how many times sooner we had as good a plan. 0 if we never had."""
    results = {peer: step for peer in PEERS if (step := final(case["steps"][peer]))}
    peer = max(
        results, key=lambda p: (results[p].placed, round(results[p].score, 4), -results[p].seconds)
    )
    goal = results[peer]
    ours = (s for s in case["steps"]["Tourweave"] if s[1:] >= (goal.placed, goal.score - 1e-4))
    return peer, next((goal.seconds / step.seconds for step in ours), 0.0)


def report(cases: Sequence[Case]) -> None:
    sizes = {people: [c for c in cases if c["people"] == people] for people in ROUTES}
    sizes = {people: some for people, some in sizes.items() if some}
    heading("Tourists", "Solver", "Plans", "Fewer placed", "Below our bound", "Found after, s")
    for people, some in sizes.items():
        for solver in ("Tourweave", *PEERS):
            found = [(case, step) for case in some if (step := final(case["steps"][solver]))]
            figures = found and (
                spread((final(c["steps"]["Tourweave"]).placed - s.placed for c, s in found), ".0f"),
                spread((100 * max(0, 1 - s.score / c["bound"]) for c, s in found), unit="%"),
                spread(step.seconds for _, step in found),
            )
            row(f"{people:,}", solver, len(found), *(figures or [""] * 3))
    heading("Tourists", "Times sooner than the best peer, by seed", "Geometric mean")
    for people, some in sizes.items():
        leads = [head_start(case) for case in some]
        shown = (f"{lead:,.1f} ({peer})" if lead else f"never ({peer})" for peer, lead in leads)
        reached = [lead for _, lead in leads if lead]
        overall = f"{geometric_mean(reached):,.1f}" if len(reached) == len(leads) else "missed"
        row(f"{people:,}", ", ".join(shown), overall)
    plot_gaps(sizes, RESULTS / "gap-against-time.png")


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--tourists", type=int, nargs="+", choices=ROUTES, default=list(ROUTES))
    parser.add_argument("--seconds", type=float, default=60, help="for each peer")
    options, cases = parser.parse_args(), []
    warm_up()
    for people in options.tourists:
        for seed in options.seeds:
            with tempfile.TemporaryDirectory() as folder:
                tourists, routes = generate(people, ROUTES[people], seed, Path(folder))
                files = {"tourists": tourists, "routes": routes}
                ours, bound = our_steps(files)
                steps = {peer: steps_of(peer, files, options.seconds) for peer in PEERS}
            steps["Tourweave"] = ours
            cases.append(keep("comparison", people=people, seed=seed, bound=bound, steps=steps))
    report(cases)


if __name__ == "__main__":
    main()
