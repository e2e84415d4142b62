"""The commands that ask about a plan."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from tourweave.cli.exits import Exit
from tourweave.cli.flags import Outputs, RosterFlags, Scheduler, Threads, option, with_roster_flags
from tourweave.cli.manifests import ManifestColumns, Manifests, check_manifests, show_columns

_Files = Annotated[
    list[Path],
    Argument(
        metavar="TOURISTS [ROUTES] PLAN",
        help="PLAN is JSON, a workbook or CSV.",
        show_default=False,
    ),
]
_Date = Annotated[str | None, option("One date of a season.", "YYYY-MM-DD")]


@with_roster_flags
def check(
    flags: RosterFlags,
    files: _Files,
    out: Outputs = None,
    manifests: Manifests = None,
    manifest_column: ManifestColumns = None,
) -> Exit:
    """Check a plan against every rule, and score it.

    The plan may be a workbook or CSV in which you have changed people's groups. If it
    keeps the rules, --out and --manifests write fresh files for it.
    """
    import tourweave
    from tourweave.cli import inputs, running
    from tourweave.cli.terminal import say, warn
    from tourweave.messages.phrases import counted
    from tourweave.model.roster import head_count
    from tourweave.reports.output import ENDINGS, check_outputs
    from tourweave.reports.paper import Paper
    from tourweave.reports.view import View
    from tourweave.wording.results import first_warnings

    given = [*files, *filter(None, (*flags.tables, flags.settings))]
    out, manifests = out or [], manifests or []
    check_outputs(out, given, ENDINGS)
    check_manifests(manifests, out, given)
    roster, plan = inputs.load_planned(files, flags)
    if manifest_column:
        Paper(roster.tourists, manifest_column, roster.routes).require_chosen()
    verdict = tourweave.check(roster, plan)
    for warning in first_warnings(verdict.warnings, "terminal"):
        warn(warning)
    say()
    if verdict.faults:
        say(f"The plan breaks {counted(len(verdict.faults), 'rule')}:", "bold red")
        say("\n".join(f"  - {fault}" for fault in verdict.faults))
    else:
        say("The plan keeps every rule.", "bold green")
    say(
        f"Score {verdict.score:,.1f}, with {verdict.placed:,} of "
        f"{counted(head_count(roster.tourists), 'person')} placed."
    )
    if (out or manifests) and not verdict.faults:
        view = View(roster, plan, columns=manifest_column or None)
        written, problems = running.write_all(view, out, manifests)
        show_columns(view, written)
        running.report_writing(written, problems)
    return Exit.BROKEN_RULE if verdict.faults else Exit.DONE


@with_roster_flags
def explain(
    flags: RosterFlags,
    arguments: Annotated[
        list[str],
        Argument(
            metavar="TOURISTS [ROUTES] PLAN WHO",
            help="WHO is a tourist's id or name.",
            show_default=False,
        ),
    ],
    date: _Date = None,
) -> Exit:
    """Say why one tourist is where they are."""
    import tourweave
    from tourweave.cli import inputs, running
    from tourweave.cli.terminal import Activity, say, table
    from tourweave.model.errors import InputError

    *files, who = arguments
    if len(files) < 2 or Path(who[-200:]).suffix.lower() in (".json", ".xlsx", ".csv"):
        raise InputError(
            "Give the tourists, the routes, the plan, and last the tourist's id or name."
        )
    roster, plan = inputs.load_planned([Path(file) for file in files], flags)
    with Activity().running() as activity:
        running.compile_live(activity)
    told = tourweave.explain(roster, plan, who, date=inputs.date_from(date))
    say()
    if told.group is None:
        say(f"{told.tourist.label} has no place.", "bold")
    else:
        say(
            f"{told.tourist.label} is in {told.group.id}, on {told.group.route}, "
            f"with {told.stated_points:.1f} points of 100.",
            "bold",
        )
        if told.remarks:
            rows = ((fit, f"{told.fits[fit]:.2f}", why) for fit, why in told.remarks.items())
            table(("Fit", ">Of 1", "Why"), rows)
        say()
    say(told.answer)
    return Exit.DONE


@with_roster_flags
def advise(
    flags: RosterFlags,
    files: _Files,
    out: Outputs = None,
    date: _Date = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
) -> Exit:
    """Say where the next guide should go, and how few would do.

    With --out, the workbook or report carries the advice beside the plan.
    """
    from tourweave.cli import inputs, running, summary
    from tourweave.cli.terminal import Activity
    from tourweave.model.run_options import check_run_options
    from tourweave.reports.output import check_outputs
    from tourweave.reports.view import View

    check_run_options(seed=0, threads=threads)
    given = [*files, *filter(None, (*flags.tables, flags.settings))]
    check_outputs(out or [], given, (".xlsx", ".html", ".htm"))
    roster, plan = inputs.load_planned(files, flags)
    with Activity().running() as activity:
        advice = running.advise_live(
            roster,
            plan,
            activity,
            date=inputs.date_from(date),
            threads=threads,
            scheduler=scheduler,
        )
    if activity.stop.is_set():
        raise KeyboardInterrupt
    summary.show_advice(advice)
    if out:
        running.report_writing(*running.write_all(View(roster, plan, advice), out))
    return Exit.DONE
