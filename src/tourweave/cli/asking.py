"""The commands that ask about a plan."""

from pathlib import Path
from typing import Annotated

from tourweave.cli.exits import Exit
from tourweave.cli.flags import (
    ManifestColumns,
    Manifests,
    Outputs,
    RosterFlags,
    Scheduler,
    Threads,
    argument,
    option,
    with_help,
    with_roster_flags,
)
from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError

_Files = Annotated[
    list[Path], argument(tr("PLAN is JSON, a workbook or CSV."), "TOURISTS [ROUTES] PLAN")
]
_Date = Annotated[str | None, option(tr("One date of a season."), "YYYY-MM-DD")]


@with_roster_flags
@with_help(
    tr("Check a plan against every rule, and score it."),
    tr(
        "The plan may be a workbook or CSV in which you have changed people's groups. If it "
        "keeps the rules, --out and --manifests write fresh files for it."
    ),
)
def check(
    flags: RosterFlags,
    files: _Files,
    out: Outputs = None,
    manifests: Manifests = None,
    manifest_column: ManifestColumns = None,
) -> Exit:
    import tourweave
    from tourweave.cli import inputs, summary, writing
    from tourweave.model.roster import head_count
    from tourweave.reports.view import View

    out, manifests = out or [], manifests or []
    writing.check_paths(out, manifests, [*files, *flags.files])
    roster, plan = inputs.load_planned(files, flags)
    writing.check_columns(roster, manifest_column)
    verdict = tourweave.check(roster, plan)
    summary.show_verdict(verdict, head_count(roster.tourists))
    if (out or manifests) and not verdict.faults:
        view = View(roster, plan, columns=manifest_column or None)
        written, problems = writing.write_all(view, out, manifests)
        writing.show_columns(view, written)
        writing.report(written, problems)
    return Exit.BROKEN_RULE if verdict.faults else Exit.DONE


@with_roster_flags
@with_help(tr("Say why one tourist is where they are."))
def explain(
    flags: RosterFlags,
    arguments: Annotated[
        list[str], argument(tr("WHO is a tourist's id or name."), "TOURISTS [ROUTES] PLAN WHO")
    ],
    date: _Date = None,
) -> Exit:
    import tourweave
    from tourweave.cli import inputs, running, summary
    from tourweave.cli.terminal import Activity

    *files, who = arguments
    if len(files) < 2 or Path(who[-200:]).suffix.lower() in (".json", ".xlsx", ".csv"):
        problem = msg(
            "command.no-tourist",
            "Give the tourists, the routes, the plan, and last the tourist's id or name.",
        )
        raise InputError(problem)
    roster, plan = inputs.load_planned([Path(file) for file in files], flags)
    with Activity().running() as activity:
        running.compile_live(activity)
    summary.show_explanation(tourweave.explain(roster, plan, who, date=inputs.date_from(date)))
    return Exit.DONE


@with_roster_flags
@with_help(
    tr("Say where the next guide should go, and how few would do."),
    tr("With --out, the workbook or report carries the advice beside the plan."),
)
def advise(
    flags: RosterFlags,
    files: _Files,
    out: Outputs = None,
    date: _Date = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
) -> Exit:
    from tourweave.cli import inputs, running, summary, writing
    from tourweave.cli.terminal import Activity
    from tourweave.model.run_options import check_run_options
    from tourweave.reports.output import check_outputs
    from tourweave.reports.view import View

    check_run_options(seed=0, threads=threads)
    check_outputs(out or [], [*files, *flags.files], (".xlsx", ".html", ".htm"))
    roster, plan = inputs.load_planned(files, flags)
    options = {"date": inputs.date_from(date), "threads": threads, "scheduler": scheduler}
    with Activity().running() as activity:
        advice = running.advise_live(roster, plan, activity, **options)
    if activity.stop.is_set():
        raise KeyboardInterrupt
    summary.show_advice(advice)
    if out:
        writing.report(*writing.write_all(View(roster, plan, advice), out))
    return Exit.DONE
