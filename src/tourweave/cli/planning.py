"""The commands that make a plan, or the files for one."""

import itertools
import time
from pathlib import Path
from typing import Annotated

from typer import Argument

from tourweave.cli import STARTED
from tourweave.cli.exits import Exit
from tourweave.cli.flags import (
    Outputs,
    Parameters,
    RosterFlags,
    Scheduler,
    Seed,
    Solver,
    Threads,
    TimeLimit,
    numbered_pairs,
    option,
    switch,
    with_roster_flags,
)
from tourweave.cli.manifests import ManifestColumns, Manifests, check_manifests, show_columns
from tourweave.model.errors import InputError

# Nominal seconds for each tourist, which a time limit keeps back for checking and writing.
_WRITING = {".json": 3e-5, ".csv": 4e-5, ".html": 1e-4, ".htm": 1e-4, ".xlsx": 3e-4}
# Seconds. A short limit would go wholly on starting up, so it may be overrun by this much.
_LEAST_SEARCH = 0.5


@with_roster_flags
def plan(
    flags: RosterFlags,
    tourists: Annotated[Path, Argument(help="CSV, xlsx, xls or ods.", show_default=False)],
    routes: Annotated[
        Path | None,
        Argument(
            help="Not needed if TOURISTS is a workbook with a sheet of routes.",
            show_default=False,
        ),
    ] = None,
    out: Outputs = None,
    time_limit: TimeLimit = None,
    previous: Annotated[
        Path | None, option("An earlier plan. Moves as few people as it can.", "PLAN")
    ] = None,
    lock: Annotated[
        list[str] | None, option("Keep this tourist or group as in --previous.", "ID")
    ] = None,
    move_cost: Annotated[
        float | None,
        option("Allow moves that gain more than this for each person moved.", "POINTS"),
    ] = None,
    fair: Annotated[bool | None, switch("fair", "Lift the least happy tourists first.")] = None,
    latest_wait_first: Annotated[
        bool | None, switch("latest-wait-first", "Later bookings wait first.")
    ] = None,
    fewest_groups: Annotated[
        bool | None, switch("fewest-groups", "Run as few groups as seat the most people.")
    ] = None,
    verbose: Annotated[bool, option("Log what the search does.", None, "--verbose", "-v")] = False,
    advise: Annotated[
        bool, option("Add advice on capacity. Takes longer.", None, "--advise")
    ] = False,
    strict: Annotated[
        bool, option("Plan nothing, and exit with 2, if there is any doubt.", None, "--strict")
    ] = False,
    save_settings: Annotated[
        Path | None, option("Save the settings, named columns and answers as TOML.", "FILE")
    ] = None,
    manifests: Manifests = None,
    manifest_column: ManifestColumns = None,
    solver: Solver = "auto",
    parameter: Parameters = None,
    seed: Seed = 0,
    threads: Threads = None,
    scheduler: Scheduler = None,
) -> Exit:
    """Form groups, put them on routes, and write the plan.

    Without --out, the plan goes to plan.json. Ctrl-C writes the best plan so far.
    """
    from tourweave.cli import inputs, running, showing_doubts, summary
    from tourweave.cli.terminal import Activity, log_shown, say, warn
    from tourweave.model.run_options import check_run_options
    from tourweave.reading.plan_file import read_plan
    from tourweave.reports.output import ENDINGS, check_outputs, is_among, save
    from tourweave.reports.paper import Paper
    from tourweave.reports.settings_toml import as_toml
    from tourweave.reports.view import View

    check_run_options(seed=seed, time_limit=time_limit, threads=threads, solver=solver)
    given = [path for path in (tourists, routes, *flags.tables, flags.settings, previous) if path]
    usual = (Path(f"plan{f'-{n}' if n > 1 else ''}.json") for n in itertools.count(1))
    outputs = list(
        dict.fromkeys(out or [next(path for path in usual if not is_among(path, given))])
    )
    check_outputs(outputs, given, ENDINGS)
    manifests = list(dict.fromkeys(manifests or ()))
    check_manifests(manifests, outputs, given)
    check_outputs([save_settings] if save_settings else [], given, (".toml",))
    stored = read_plan(previous).settings.carried_over() if previous else None
    wishes = {"move_cost": move_cost, "fair": fair, "latest_wait_first": latest_wait_first}
    settings = inputs.settings_from(flags, stored, **wishes, fewest_groups=fewest_groups)
    roster = inputs.load_roster(tourists, routes, flags, settings)
    showing_doubts.refuse_doubts(roster.doubts if strict else ())
    if manifest_column:
        Paper(roster.tourists, manifest_column, roster.routes).require_chosen()
    earlier = read_plan(previous, roster) if previous else None
    if earlier and roster.guides is None and any(group.guide for group in earlier.groups):
        warn("The earlier plan names guides. Without --guides, the new one has none.")
    checkpoints = inputs.checkpoints_for(roster, outputs[0])

    with log_shown(verbose), Activity().running() as activity:
        from tourweave.planning.checkpoints import discard

        if time_limit is not None:
            endings = (path.suffix.lower() for path in (*outputs, *manifests))
            writing = sum(_WRITING[ending] for ending in endings) * len(roster.tourists)
            compiling = 0 if scheduler else running.compile_live(activity, solver)
            starting = time.monotonic() - STARTED - compiling
            time_limit = max(min(time_limit / 2, _LEAST_SEARCH), time_limit - starting - writing)
        where = {"threads": threads, "scheduler": scheduler}
        made = running.plan_live(
            roster,
            settings,
            activity,
            seed=seed,
            time_limit=time_limit,
            solver=solver,
            parameters=numbered_pairs("--set", parameter),
            previous=earlier,
            locked=inputs.lock_ids(roster, earlier, lock or ()),
            checkpoints=checkpoints,
            **where,
        )
        wanted = advise and not activity.stop.is_set()
        advice = running.advise_live(roster, made, activity, **where) if wanted else ()
        view = View(roster, made, advice, manifest_column or None)
        written, problems = running.write_all(view, outputs, manifests)
    if save_settings:
        save(save_settings, as_toml(settings).encode())
        written.append(save_settings)
    summary.show_plan(view)
    summary.show_advice(advice)
    showing_doubts.show_doubts(roster.doubts)
    if activity.stop.is_set():
        resume = " Run the same command again to go on from the finished dates." * bool(checkpoints)
        say(f"Interrupted: this is the best plan so far.{resume}", "yellow")
    elif checkpoints and not problems and not made.failed_dates:
        discard(checkpoints)
    show_columns(view, written)
    running.report_writing(written, problems)
    if not manifests:
        say("For a file to hand to guides, add --manifests manifests.xlsx.", "dim")
    return (
        Exit.INTERRUPTED
        if activity.stop.is_set()
        else Exit.INCOMPLETE
        if made.unplaced
        else Exit.DONE
    )


def demo(
    out: Outputs = None,
    files: Annotated[
        Path | None, option("Also save the example's tables in this folder.", "FOLDER")
    ] = None,
) -> Exit:
    """Plan a synthetic day of seaside tours."""
    from tourweave.cli import running, summary
    from tourweave.cli.terminal import Activity, say
    from tourweave.example import demo_roster, example_files
    from tourweave.model.settings import Settings
    from tourweave.reports.output import ENDINGS, check_outputs, make_folder, save
    from tourweave.reports.view import View

    tables = {files / name: content for name, content in example_files()} if files else {}
    if taken := [path for path in tables if path.exists() and path.read_bytes() != tables[path]]:
        raise InputError(f"{taken[0]} already exists. Choose another folder.")
    if files:
        make_folder(files)
    check_outputs(out or [], [], ENDINGS)
    roster = demo_roster()
    say(
        f"A synthetic day in a seaside town: {len(roster.tourists)} tourists, "
        f"{len(roster.routes)} tours, {sum(len(route.starts) for route in roster.routes)} "
        f"departures and {len(roster.guides or ())} guides."
    )
    with Activity().running() as activity:
        view = View(roster, running.plan_live(roster, Settings(), activity))
    for path, content in tables.items():
        save(path, content)
    written, problems = running.write_all(view, out or [])
    summary.show_plan(view)
    say()
    running.report_writing([*tables, *written], problems)
    say(
        "Next: `tourweave serve` to work in the browser, or `tourweave plan TOURISTS ROUTES`. "
        "Add `--solver kaca` to that for the paper's ant colony.",
        "dim",
    )
    return Exit.INTERRUPTED if activity.stop.is_set() else Exit.DONE


def template(
    file: Annotated[
        Path | None,
        Argument(help="[default: tourweave-template.xlsx]", show_default=False),
    ] = None,
    out: Annotated[Path | None, option("The same as FILE.", "FILE", "--out", "-o")] = None,
) -> Exit:
    """Write a workbook to fill in, with example rows and help."""
    from tourweave.cli.terminal import say
    from tourweave.reports.template import write_template

    path = out or file or Path("tourweave-template.xlsx")
    write_template(path)
    say(f'Wrote {path}. Fill it in, then run: tourweave plan "{path}" --out plan.xlsx')
    return Exit.DONE
