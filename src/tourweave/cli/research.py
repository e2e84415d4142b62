"""The commands for the paper's own problem, in which the groups are given."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from tourweave.cli.exits import Exit
from tourweave.cli.flags import (
    Parameters,
    Scheduler,
    Seed,
    Solver,
    Threads,
    TimeLimit,
    numbered_pairs,
    option,
    pairs,
)

_Tourists = Annotated[
    Path | None, option("Sample from these tourists, not from synthetic ones.", "FILE", "--roster")
]
_Routes = Annotated[
    Path | None, option("Take prices and hours from these routes.", "FILE", "--routes-file")
]
_Columns = Annotated[list[str] | None, option("Name a column of the roster.", "FIELD=HEADER")]
_MOST_SHOWN = 40


def solve(
    file: Annotated[
        Path, Argument(help="JSON, a table of groups, or an OR-Library file.", show_default=False)
    ],
    solver: Solver = "auto",
    parameter: Parameters = None,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    max_groups: Annotated[int | None, option("The cap on each route of a table.", "N")] = None,
    out: Annotated[Path | None, option("Write the result as JSON.", "FILE", "--out", "-o")] = None,
) -> Exit:
    """Select among given candidate groups, as in the paper."""
    import tourweave
    from tourweave.cli.running import save_or_rescue
    from tourweave.cli.terminal import Activity, say
    from tourweave.messages.phrases import counted, listed
    from tourweave.model.run_options import check_run_options
    from tourweave.reports.output import check_outputs

    check_run_options(seed=seed, time_limit=time_limit, solver=solver)
    check_outputs([out] if out else [], [file], (".json",))
    candidates = tourweave.read_candidates(file, max_groups=max_groups)
    sizes = len(candidates.tourists), len(candidates.value), len(candidates.routes)
    say(f"{file}: {listed(map(counted, sizes, ('tourist', 'group', 'route')))}.", "dim")
    with Activity().running() as activity:
        from tourweave.selection.solving import warm_up_solver

        warm_up_solver(solver)(activity.compiling)
        activity.show("No partition yet")
        result = tourweave.solve(
            candidates,
            solver=solver,
            seed=seed,
            time_limit=time_limit,
            parameters=numbered_pairs("--set", parameter),
            progress=lambda objective: activity.show(f"Best so far {objective:,.4f}"),
            stop=activity.stop,
        )
    if out:
        save_or_rescue(out, result.model_dump_json(indent=1).encode() + b"\n")
    say(
        f"{result.status.capitalize()}, by {solver} in {result.seconds:.3f} s. "
        f"{result.reason or ''}",
        "bold",
    )
    if result.objective is not None:
        bound = "none proved" if result.bound is None else f"{result.bound:,.10g}"
        say(
            f"Total {'cost' if candidates.minimise else 'satisfaction'} "
            f"{result.objective:,.10g}, bound {bound}."
        )
        say(f"Groups, counted from 0: {listed(map(str, result.groups), most=_MOST_SHOWN)}.")
    if out:
        say(f"Wrote {out}.")
    if activity.stop.is_set():
        return Exit.INTERRUPTED
    return Exit.INCOMPLETE if result.objective is None else Exit.DONE


def study(
    out: Annotated[
        Path, option("Where runs.csv and report.html go. [default: study]", "FOLDER", "--out", "-o")
    ] = Path("study"),
    quick: Annotated[
        bool, option("Three instances and two runs a cell, of 15 tourists only.", None, "--quick")
    ] = False,
    instance: Annotated[
        list[Path] | None,
        option("Also compare the colonies on this file, such as one of OR-Library.", "FILE"),
    ] = None,
    roster: _Tourists = None,
    routes_file: _Routes = None,
    column: _Columns = None,
    seed: Seed = 0,
    threads: Threads = None,
    scheduler: Scheduler = None,
) -> Exit:
    """Run the paper's experiments again, and write a report."""
    from tourweave.cli.terminal import Activity, say, table
    from tourweave.model.run_options import SOLVERS, check_run_options
    from tourweave.reports.output import check_outputs, make_folder
    from tourweave.selection.solving import warm_up_solver
    from tourweave.study import run_study
    from tourweave.study.population import read_population

    check_run_options(seed=seed, threads=threads)
    population = read_population(roster, routes_file, pairs("--column", column))
    files = instance or []
    make_folder(out)
    check_outputs([out / "runs.csv"], filter(None, (roster, routes_file, *files)), (".csv",))
    with Activity().running() as activity:
        for solver in SOLVERS:
            warm_up_solver(solver)(activity.compiling)
        activity.show("Making the instances")
        claims = run_study(
            out,
            population=population,
            files=files,
            quick=quick,
            seed=seed,
            threads=threads,
            scheduler=scheduler,
            progress=lambda done, runs: activity.show(f"{done:,} of {runs:,} runs"),
            stop=activity.stop,
        )
    if activity.stop.is_set():
        say(f"Interrupted. The runs so far are in {out / 'runs.csv'}.")
        return Exit.INTERRUPTED
    table(
        ("The paper's claim", "Shared parameters", "Each tuned"),
        ((c.text, c.shared, c.tuned) for c in claims),
    )
    say(f"\nWrote {out / 'runs.csv'} and {out / 'report.html'}.")
    return Exit.DONE


def sample(
    out: Annotated[
        Path, option("Where the instance goes. [default: groups.json]", "FILE", "--out", "-o")
    ] = Path("groups.json"),
    tourists: Annotated[int, option("How many to sample. [default: 15]", "N")] = 15,
    groups: Annotated[int, option("How many candidate groups. [default: 300]", "N")] = 300,
    routes: Annotated[int, option("How many routes. [default: 3]", "N")] = 3,
    max_groups: Annotated[int, option("The cap on each route. [default: 5]", "N")] = 5,
    roster: _Tourists = None,
    routes_file: _Routes = None,
    column: _Columns = None,
    seed: Seed = 0,
) -> Exit:
    """Write candidate groups for `solve`, by the paper's data method."""
    import json

    from tourweave.cli.terminal import say
    from tourweave.model.run_options import check_run_options
    from tourweave.reports.output import check_outputs, save
    from tourweave.study import sample_instance
    from tourweave.study.population import read_population

    check_run_options(seed=seed)
    check_outputs([out], filter(None, (roster, routes_file)), (".json",))
    population = read_population(roster, routes_file, pairs("--column", column))
    instance = sample_instance(
        population,
        tourists=tourists,
        groups=groups,
        routes=routes,
        max_groups=max_groups,
        seed=seed,
    )
    save(out, json.dumps(instance).encode() + b"\n")
    say(f"Wrote {out}: {groups:,} groups of {tourists} {'' if roster else 'synthetic '}tourists.")
    return Exit.DONE
