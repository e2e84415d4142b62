"""How long the workbook of a very large day takes to write, and in how much memory."""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import arguments, heading, keep, row, spread, timed
from rosters import generate

ROWS = 100_000
_WRITE = """import resource, sys, time
from tourweave import read_plan, read_roster, write_plan
peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
roster, plan = read_roster(*sys.argv[1:3]), read_plan(sys.argv[3])
before, start = peak(), time.perf_counter()
write_plan(sys.argv[4], roster, plan)
print(time.perf_counter() - start, before, peak())
"""


def measure(seed: int, folder: Path) -> dict[str, float]:
    files, plan = generate(ROWS, 60, seed, folder), folder / "plan.json"
    timed("plan", *files, "--time-limit", 1, "--out", plan)
    command = [sys.executable, "-c", _WRITE, *files, plan, plan.with_suffix(".xlsx")]
    seconds, *peaks = map(float, subprocess.check_output(command).split())
    before, peak = (each / (1e6 if sys.platform == "darwin" else 1e3) for each in peaks)
    return keep("workbook", seed=seed, seconds=seconds, before=before, peak=peak)


def main() -> None:
    runs = []
    for seed in arguments(__doc__, seeds=(1, 2)).parse_args().seeds:
        with tempfile.TemporaryDirectory() as folder:
            runs.append(measure(seed, Path(folder)))
    heading("Seconds to check and write", "Peak MB after reading", "Peak MB")
    peaks = (spread((run[name] for run in runs), ".0f") for name in ("before", "peak"))
    row(spread((run["seconds"] for run in runs), ".1f"), *peaks)


if __name__ == "__main__":
    main()
