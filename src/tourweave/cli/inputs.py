"""From files and flags to a roster and its settings."""

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tourweave.advice.explanation import find_tourist
from tourweave.checking.checker import roster_behind
from tourweave.cli.flags import RosterFlags
from tourweave.cli.showing_doubts import show_doubts
from tourweave.cli.terminal import say, warn
from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.roster import ReaderVersion, Roster, days_of
from tourweave.model.settings import Settings
from tourweave.reading.entry import read_for_plan, read_with_version
from tourweave.reading.files.sources import Upload, upload_of
from tourweave.reading.plan_file import read_plan
from tourweave.reading.settings_file import changed, read_settings
from tourweave.reading.spelling import folded


def settings_from(flags: RosterFlags, stored: Settings | None, **own: Any) -> Settings:
    """Flags override a settings file, which replaces the settings stored in a plan."""
    base = read_settings(flags.settings) if flags.settings else stored or Settings()
    changes = flags.changes() | {name: value for name, value in own.items() if value is not None}
    return changed(base, changes, tr("The command line"))


def load_roster(
    tourists: Path, routes: Path | None, flags: RosterFlags, settings: Settings
) -> Roster:
    return _announced(
        read_with_version((tourists, routes, *flags.tables), settings, ReaderVersion())
    )


def _announced(roster: Roster) -> Roster:
    for note in roster.notes:
        say(note, "dim")
    for warning in roster.warnings:
        warn(warning)
    return roster


def load_planned(files: Sequence[Path], flags: RosterFlags) -> tuple[Roster, Plan]:
    """Read TOURISTS [ROUTES] PLAN, each of them once. The plan gets the settings in force."""
    if len(files) not in (2, 3):
        problem = msg(
            "command.files",
            "Give the tourists, the routes (unless they are in the same workbook) and the plan.",
        )
        raise InputError(problem)
    tourists, *routes, path = files
    content = upload_of(path)
    stored = read_plan(content)
    settings = settings_from(flags, stored.settings)
    sources = tuple(map(_in_memory, (tourists, routes[0] if routes else None, *flags.tables)))
    latest = read_for_plan(sources, settings, stored)
    roster = _announced(roster_behind(read_plan(content, latest), latest))
    if not roster.basis.is_current:
        warn(
            msg(
                "plan.earlier-reader",
                "These files are read better now than when this plan was made. It is judged as "
                "they were read then. Plan again to use all that they say.",
            )
        )
    show_doubts(roster.doubts)
    plan = read_plan(content, roster)
    if roster.guides is None and any(group.guide for group in plan.groups):
        warn(
            msg(
                "plan.guides-unchecked",
                "The plan names guides, and without --guides their rules are not checked.",
            )
        )
    update: dict[str, Any] = {"settings": settings}
    if not settings.scores_like(stored.settings):
        update |= {"status": "feasible", "score": None, "bound": None, "gap": None, "dates": ()}
    return roster, plan.model_copy(update=update)


def _in_memory(path: Path | None) -> Upload | Path | None:
    try:
        return upload_of(path) if path else None
    except InputError:
        return path  # The reader reports this together with the problems of the other files.


def date_from(text: str | None) -> datetime.date | None:
    try:
        return None if text is None else datetime.date.fromisoformat(text)
    except ValueError:
        problem = msg(
            "flag.not-a-date", '--date "{text}" is not a date such as 2027-06-30.', text=text
        )
        raise InputError(problem) from None


def lock_ids(roster: Roster, previous: Plan | None, locks: Sequence[str]) -> list[str]:
    """A lock may give a tourist's name or booking in place of the id."""
    ids = {tourist.id for tourist in roster.tourists}
    ids |= {group.id for group in previous.groups} if previous else set()
    names = {folded(name) for t in (roster.tourists if locks else ()) for name in t.aliases}
    return [
        find_tourist(roster, lock).id if lock not in ids and folded(lock) in names else lock
        for lock in locks
    ]


def checkpoints_for(roster: Roster, output: Path) -> Path | None:
    """Finished dates are kept beside the first output until the whole plan is written."""
    return output.with_name(f"{output.name}.progress") if len(days_of(roster)) > 1 else None
