"""The commands that make a plan, or the files for one."""

import itertools
import time
from pathlib import Path
from typing import Annotated

from tourweave.cli import STARTED
from tourweave.cli.exits import Exit
from tourweave.cli.flags import (
    ManifestColumns,
    Manifests,
    Outputs,
    Parameters,
    RosterFlags,
    Scheduler,
    Seed,
    Solver,
    Threads,
    TimeLimit,
    argument,
    numbered_pairs,
    option,
    switch,
    with_help,
    with_roster_flags,
)
from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputError

# Nominal seconds for each tourist, which a time limit keeps back for checking and writing.
_WRITING = {".json": 3e-5, ".csv": 4e-5, ".html": 1e-4, ".htm": 1e-4, ".xlsx": 3e-4}
# A short limit would go wholly on starting up, so it may be overrun by this many seconds.
_LEAST_SEARCH = 0.5


@with_roster_flags
@with_help(
    tr("Form groups, put them on routes, and write the plan."),
    tr("Without --out, the plan goes to plan.json. Ctrl-C writes the best plan so far."),
)
def plan(
    flags: RosterFlags,
    tourists: Annotated[Path, argument(tr("CSV, xlsx, xls or ods."))],
    routes: Annotated[
        Path | None, argument(tr("Not needed if TOURISTS is a workbook with a sheet of routes."))
    ] = None,
    out: Outputs = None,
    time_limit: TimeLimit = None,
    previous: Annotated[
        Path | None, option(tr("An earlier plan. Moves as few people as it can."), "PLAN")
    ] = None,
    lock: Annotated[
        list[str] | None, option(tr("Keep this tourist or group as in --previous."), "ID")
    ] = None,
    move_cost: Annotated[
        float | None,
        option(tr("Allow moves that gain more than this for each person moved."), "POINTS"),
    ] = None,
    fair: Annotated[bool | None, switch("fair", tr("Lift the least happy tourists first."))] = None,
    latest_wait_first: Annotated[
        bool | None, switch("latest-wait-first", tr("Later bookings wait first."))
    ] = None,
    fewest_groups: Annotated[
        bool | None, switch("fewest-groups", tr("Run as few groups as seat the most people."))
    ] = None,
    verbose: Annotated[
        bool, option(tr("Log what the search does."), None, "--verbose", "-v")
    ] = False,
    advise: Annotated[
        bool, option(tr("Add advice on capacity. Takes longer."), None, "--advise")
    ] = False,
    strict: Annotated[
        bool, option(tr("Plan nothing, and exit with 2, if there is any doubt."), None, "--strict")
    ] = False,
    save_settings: Annotated[
        Path | None, option(tr("Save the settings, named columns and answers as TOML."), "FILE")
    ] = None,
    manifests: Manifests = None,
    manifest_column: ManifestColumns = None,
    solver: Solver = "auto",
    parameter: Parameters = None,
    seed: Seed = 0,
    threads: Threads = None,
    scheduler: Scheduler = None,
) -> Exit:
    from tourweave.cli import inputs, running, showing_doubts, summary, writing
    from tourweave.cli.terminal import Activity, log_shown, say, warn
    from tourweave.model.run_options import check_run_options
    from tourweave.reading.files.sources import upload_of
    from tourweave.reading.plan_file import read_plan
    from tourweave.reports.output import check_outputs, is_among
    from tourweave.reports.view import View

    check_run_options(seed=seed, time_limit=time_limit, threads=threads, solver=solver)
    given = [tourists, routes, *flags.files, previous]
    usual = (Path(f"plan{f'-{n}' if n > 1 else ''}.json") for n in itertools.count(1))
    outputs = list(dict.fromkeys(out or [next(p for p in usual if not is_among(p, given))]))
    manifests = list(dict.fromkeys(manifests or ()))
    writing.check_paths(outputs, manifests, given)
    check_outputs([save_settings], given, (".toml",))
    earlier_file = upload_of(previous) if previous else None
    stored = read_plan(earlier_file).settings.carried_over() if earlier_file else None
    wishes = {"move_cost": move_cost, "fair": fair, "latest_wait_first": latest_wait_first}
    settings = inputs.settings_from(flags, stored, **wishes, fewest_groups=fewest_groups)
    roster = inputs.load_roster(tourists, routes, flags, settings)
    showing_doubts.refuse_doubts(roster.doubts if strict else ())
    writing.check_columns(roster, manifest_column)
    earlier = read_plan(earlier_file, roster) if earlier_file else None
    if earlier and roster.guides is None and any(group.guide for group in earlier.groups):
        warn(
            msg(
                "plan.guides-dropped",
                "The earlier plan names guides. Without --guides, the new one has none.",
            )
        )
    checkpoints = inputs.checkpoints_for(roster, outputs[0])

    with log_shown(verbose), Activity().running() as activity:
        from tourweave.planning.checkpoints import discard

        if time_limit is not None:
            endings = (path.suffix.lower() for path in (*outputs, *manifests))
            reserve = sum(_WRITING[ending] for ending in endings) * len(roster.tourists)
            compiling = 0 if scheduler else running.compile_live(activity, solver)
            starting = time.monotonic() - STARTED - compiling
            time_limit = max(min(time_limit / 2, _LEAST_SEARCH), time_limit - starting - reserve)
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
        written, problems = writing.write_all(view, outputs, manifests)
    if save_settings:
        writing.save_settings(save_settings, settings)
        written.append(save_settings)
    summary.show_plan(view)
    summary.show_advice(advice)
    showing_doubts.show_doubts(roster.doubts)
    if activity.stop.is_set():
        resume = tr("Run the same command again to go on from the finished dates.")
        interrupted = tr("Interrupted: this is the best plan so far.")
        say(joined((interrupted, resume)) if checkpoints else interrupted, "yellow")
    elif checkpoints and not problems and not made.failed_dates:
        discard(checkpoints)
    writing.show_columns(view, written)
    writing.report(written, problems)
    if not manifests:
        say(tr("For a file to hand to guides, add --manifests manifests.xlsx."), "dim")
    if activity.stop.is_set():
        return Exit.INTERRUPTED
    return Exit.INCOMPLETE if made.unplaced else Exit.DONE


@with_help(tr("Plan a synthetic day of seaside tours."))
def demo(
    out: Outputs = None,
    files: Annotated[
        Path | None, option(tr("Also save the example's tables in this folder."), "FOLDER")
    ] = None,
) -> Exit:
    from tourweave.cli import running, summary, writing
    from tourweave.cli.terminal import Activity, say
    from tourweave.example import demo_roster, example_files
    from tourweave.model.settings import Settings
    from tourweave.reports.output import ENDINGS, check_outputs, make_folder, save
    from tourweave.reports.view import View

    tables = {files / name: content for name, content in example_files()} if files else {}
    if taken := [path for path in tables if path.exists() and path.read_bytes() != tables[path]]:
        raise InputError(
            msg("demo.exists", "{path} already exists. Choose another folder.", path=taken[0])
        )
    if files:
        make_folder(files)
    check_outputs(out or [], [], ENDINGS)
    roster = demo_roster()
    introduction = tr(
        "A synthetic day in a seaside town: {tourists} tourists, {tours} tours, "
        "{departures} departures and {guides} guides.",
        tourists=len(roster.tourists),
        tours=len(roster.routes),
        departures=sum(len(route.starts) for route in roster.routes),
        guides=len(roster.guides or ()),
    )
    say(introduction)
    with Activity().running() as activity:
        view = View(roster, running.plan_live(roster, Settings(), activity))
    for path, content in tables.items():
        save(path, content)
    written, problems = writing.write_all(view, out or [])
    summary.show_plan(view)
    say()
    writing.report([*tables, *written], problems)
    next_steps = tr(
        "Next: `tourweave serve` to work in the browser, or `tourweave plan TOURISTS ROUTES`. "
        "Add `--solver kaca` to that for the paper's ant colony."
    )
    say(next_steps, "dim")
    return Exit.INTERRUPTED if activity.stop.is_set() else Exit.DONE


@with_help(tr("Write a workbook to fill in, with example rows and help."))
def template(
    file: Annotated[Path | None, argument(tr("[default: tourweave-template.xlsx]"))] = None,
    out: Annotated[Path | None, option(tr("The same as FILE."), "FILE", "--out", "-o")] = None,
) -> Exit:
    from tourweave.cli.terminal import say
    from tourweave.reports.template import write_template

    path = out or file or Path("tourweave-template.xlsx")
    write_template(path)
    say(
        tr('Wrote {path}. Fill it in, then run: tourweave plan "{path}" --out plan.xlsx', path=path)
    )
    return Exit.DONE
