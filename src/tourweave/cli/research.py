"""The commands for the paper's own problem, in which the groups are given."""

from pathlib import Path
from typing import Annotated

from tourweave.cli.exits import Exit
from tourweave.cli.flags import (
    Parameters,
    Scheduler,
    Seed,
    Solver,
    Threads,
    TimeLimit,
    argument,
    numbered_pairs,
    option,
    pairs,
    with_help,
)
from tourweave.messages.message import tr, trn
from tourweave.messages.phrases import counted, listed

_Tourists = Annotated[
    Path | None,
    option(tr("Sample from these tourists, not from synthetic ones."), "FILE", "--roster"),
]
_Routes = Annotated[
    Path | None, option(tr("Take prices and hours from these routes."), "FILE", "--routes-file")
]
_Columns = Annotated[list[str] | None, option(tr("Name a column of the roster."), "FIELD=HEADER")]


@with_help(tr("Select among given candidate groups, as in the paper."))
def solve(
    file: Annotated[Path, argument(tr("JSON, a table of groups, or an OR-Library file."))],
    solver: Solver = "auto",
    parameter: Parameters = None,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    max_groups: Annotated[int | None, option(tr("The cap on each route of a table."), "N")] = None,
    out: Annotated[
        Path | None, option(tr("Write the result as JSON."), "FILE", "--out", "-o")
    ] = None,
) -> Exit:
    import tourweave
    from tourweave.cli import summary, writing
    from tourweave.cli.terminal import Activity, say
    from tourweave.model.run_options import check_run_options
    from tourweave.reports.output import check_outputs

    check_run_options(seed=seed, time_limit=time_limit, solver=solver)
    check_outputs([out], [file], (".json",))
    candidates = tourweave.read_candidates(file, max_groups=max_groups)
    sizes = (
        trn("{n:,} tourist", "{n:,} tourists", len(candidates.tourists)),
        counted(len(candidates.value), "group"),
        trn("{n:,} route", "{n:,} routes", len(candidates.routes)),
    )
    say(tr("{file}: {sizes}.", file=file, sizes=listed(sizes)), "dim")
    with Activity().running() as activity:
        from tourweave.selection.solving import warm_up_solver

        warm_up_solver(solver)(activity.compiling)
        activity.show(tr("No partition yet"))
        result = tourweave.solve(
            candidates,
            solver=solver,
            seed=seed,
            time_limit=time_limit,
            parameters=numbered_pairs("--set", parameter),
            progress=lambda best: activity.show(tr("Best so far {best:,.4f}", best=best)),
            stop=activity.stop,
        )
    if out:
        writing.save_or_rescue(out, result.model_dump_json(indent=1).encode() + b"\n")
    summary.show_selection(result, minimise=candidates.minimise)
    writing.report([out] if out else [])
    if activity.stop.is_set():
        return Exit.INTERRUPTED
    return Exit.INCOMPLETE if result.objective is None else Exit.DONE


@with_help(tr("Run the paper's experiments again, and write a report."))
def study(
    out: Annotated[
        Path,
        option(tr("Where runs.csv and report.html go. [default: study]"), "FOLDER", "--out", "-o"),
    ] = Path("study"),
    quick: Annotated[
        bool,
        option(tr("Three instances and two runs a cell, of 15 tourists only."), None, "--quick"),
    ] = False,
    instance: Annotated[
        list[Path] | None,
        option(tr("Also compare the colonies on this file, such as one of OR-Library."), "FILE"),
    ] = None,
    roster: _Tourists = None,
    routes_file: _Routes = None,
    column: _Columns = None,
    seed: Seed = 0,
    threads: Threads = None,
    scheduler: Scheduler = None,
) -> Exit:
    from tourweave.cli import writing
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
    check_outputs([out / "runs.csv"], [roster, routes_file, *files], (".csv",))

    def show(done: int, runs: int) -> None:
        activity.show(trn("{done:,} of {n:,} run", "{done:,} of {n:,} runs", runs, done=done))

    with Activity().running() as activity:
        for solver in SOLVERS:
            warm_up_solver(solver)(activity.compiling)
        activity.show(tr("Making the instances"))
        claims = run_study(
            out,
            population=population,
            files=files,
            quick=quick,
            seed=seed,
            threads=threads,
            scheduler=scheduler,
            progress=show,
            stop=activity.stop,
        )
    if activity.stop.is_set():
        say(tr("Interrupted. The runs so far are in {path}.", path=out / "runs.csv"))
        return Exit.INTERRUPTED
    table((tr("The paper's claim"), tr("Shared parameters"), tr("Each tuned")), claims)
    say()
    writing.report([out / "runs.csv", out / "report.html"])
    return Exit.DONE


@with_help(tr("Write candidate groups for `solve`, by the paper's data method."))
def sample(
    out: Annotated[
        Path, option(tr("Where the instance goes. [default: groups.json]"), "FILE", "--out", "-o")
    ] = Path("groups.json"),
    tourists: Annotated[int, option(tr("How many to sample. [default: 15]"), "N")] = 15,
    groups: Annotated[int, option(tr("How many candidate groups. [default: 300]"), "N")] = 300,
    routes: Annotated[int, option(tr("How many routes. [default: 3]"), "N")] = 3,
    max_groups: Annotated[int, option(tr("The cap on each route. [default: 5]"), "N")] = 5,
    roster: _Tourists = None,
    routes_file: _Routes = None,
    column: _Columns = None,
    seed: Seed = 0,
) -> Exit:
    import json

    from tourweave.cli.terminal import say
    from tourweave.model.run_options import check_run_options
    from tourweave.reports.output import check_outputs, save
    from tourweave.study import sample_instance
    from tourweave.study.population import read_population

    check_run_options(seed=seed)
    check_outputs([out], [roster, routes_file], (".json",))
    population = read_population(roster, routes_file, pairs("--column", column))
    sizes = {"tourists": tourists, "groups": groups, "routes": routes, "max_groups": max_groups}
    instance = sample_instance(population, **sizes, seed=seed)
    save(out, json.dumps(instance).encode() + b"\n")
    if roster:
        people = trn("{n} tourist", "{n} tourists", tourists)
    else:
        people = trn("{n} synthetic tourist", "{n} synthetic tourists", tourists)
    say(tr("Wrote {path}: {groups:,} groups of {people}.", path=out, groups=groups, people=people))
    return Exit.DONE
