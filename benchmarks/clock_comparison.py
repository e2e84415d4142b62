"""Days with a clock, beside HiGHS and CP-SAT on the same files and cores."""

import tempfile
from itertools import product
from pathlib import Path

from clock import SECONDS
from comparison import final, head_start, our_steps
from day_kinds import day, write_day
from harness import arguments, heading, keep, row, warm_up
from peers.running import PEERS, Step, steps_of


def result(step: Step | None, ours: Step, bound: float) -> str:
    """Our bound is for plans that seat as many, so one that seats fewer is given by that alone."""
    if step is None:
        return "no plan"
    fewer = ours.placed - step.placed
    figure = f"{fewer} fewer placed" if fewer else f"{max(0, 1 - step.score / bound):.2%}"
    return f"{figure} at {step.seconds:.{1 + (step.seconds < 1)}f} s"


def main() -> None:
    parser = arguments(__doc__, seeds=(1,))
    parser.add_argument("--people", type=int, nargs="+", choices=SECONDS, default=list(SECONDS))
    parser.add_argument("--seconds", type=float, default=60, help="for each peer")
    options = parser.parse_args()
    warm_up()
    heading("Day", "Ages", "Seed", "Tourweave", "HiGHS", "CP-SAT", "Times sooner")
    days = product(options.people, ("walking", "port", "park"), (True, False), options.seeds)
    for people, kind, ages, seed in days:
        if kind == "walking" and (ages or people > 1000):  # Its bookings state no ages.
            continue
        with tempfile.TemporaryDirectory() as folder:
            files = write_day(day(kind, people, seed, ages), Path(folder))
            ours, bound = our_steps(files, SECONDS[people])
            steps = {peer: steps_of(peer, files, options.seconds) for peer in PEERS}
        named = {"kind": kind, "people": people, "ages": ages, "seed": seed, "bound": bound}
        case = keep("clock_comparison", **named, steps=steps | {"Tourweave": ours})
        peer, lead = head_start(case)
        finals = (final(each) for each in (ours, steps["HiGHS"], steps["CP-SAT"]))
        row(
            f"{kind}, {people:,}",
            "yes" if ages else "no",
            seed,
            *(result(step, ours[-1], bound) for step in finals),
            f"{lead:,.1f} ({peer})" if lead else f"never ({peer})",
        )


if __name__ == "__main__":
    main()
