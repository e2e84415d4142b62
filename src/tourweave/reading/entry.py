"""The entry points of the reader, from an operator's tables to a roster."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.rereading import possible_versions
from tourweave.model.roster import ReaderVersion, Roster
from tourweave.model.settings import Settings
from tourweave.reading.columns.columns import MAIN_ROLES, ROSTER_ROLES
from tourweave.reading.files.sources import Source
from tourweave.reading.findings import Findings, collecting_problems
from tourweave.reading.first_release.reader import FirstReader
from tourweave.reading.reader import Reader, Reading
from tourweave.runtime.garbage import without_garbage_collection

Sources = Sequence[Source | None]  # in the order of `ROSTER_ROLES`, up to the last that is given


def read_roster(
    tourists: Source,
    routes: Source | None = None,
    guides: Source | None = None,
    settings: Settings | None = None,
    *,
    resources: Source | None = None,
    stops: Source | None = None,
) -> Roster:
    """Read tables, each a path, a DataFrame or a list of dicts.

    Args:
        tourists: The guests or their bookings.
        routes: The tours on offer. This and the other tables may be left out if they are sheets
            of a workbook that is given.
        guides: Who can lead which tours. Without it, groups need no guide.
        settings: How to read the tables, with the answers to earlier doubts.
        resources: The vehicles, equipment and sites that groups share.
        stops: When each route is at which site.

    Returns:
        The roster. Its `doubts` say what had to be assumed. It keeps a copy of the tables in
        memory, so the files are not opened again.

    Raises:
        InputError: With every problem that was found.
    """
    return read_with_version(
        (tourists, routes, guides, resources, stops), settings or Settings(), ReaderVersion()
    )


@dataclass(frozen=True)
class _KeptTables:
    """The content of a roster's tables, as it was when they were read."""

    sources: Sources
    settings: Settings
    version: ReaderVersion
    has_unread_booking_times: bool

    def as_read_by(self, version: ReaderVersion) -> Roster | None:
        return _try_reading(self.sources, self.settings, version)

    def with_booking_times(self) -> Roster | None:
        if not self.has_unread_booking_times:
            return None
        in_order = self.settings.model_copy(update={"latest_wait_first": True})
        return read_with_version(self.sources, in_order, self.version)


def read_with_version(sources: Sources, settings: Settings, reader: ReaderVersion) -> Roster:
    """As `read_roster`, with the given version of the reader."""
    reading = read_tables(sources, settings, reader)
    if reading.roster is None:
        raise InputError(*reading.findings.problems)
    paths = (source for source in sources if isinstance(source, str | os.PathLike))
    roster = replace(reading.roster, files=tuple(str(Path(path).absolute()) for path in paths))
    copies = tuple(map(reading.sources.get, ROSTER_ROLES))
    kept = _KeptTables(copies, settings, reader, reading.findings.skipped_booking_times)
    object.__setattr__(roster, "kept_tables", kept)
    return roster


def read_for_plan(sources: Sources, settings: Settings, plan: Plan) -> Roster:
    """With the current reader or, if that refuses the tables, with the one that made the plan."""
    try:
        return read_with_version(sources, settings, ReaderVersion())
    except InputError:
        for version in possible_versions(plan):
            if roster := _try_reading(sources, settings, version):
                return roster
        raise


def _try_reading(sources: Sources, settings: Settings, reader: ReaderVersion) -> Roster | None:
    """As `read_with_version`, but None if that version of the reader refuses the tables."""
    try:
        return read_with_version(sources, settings, reader)
    except InputError:
        return None


def read_tables(
    sources: Sources,
    settings: Settings,
    reader: ReaderVersion = ReaderVersion(),  # noqa: B008
    late: Sequence[Source] = (),
) -> Reading:
    """Read as far as possible, and collect problems instead of raising them.

    `late` are further files of bookings, which are applied in order.
    """
    reading = Reading(Findings(settings.answers, reader))
    with collecting_problems(reading.findings), without_garbage_collection():
        features = reading.findings.features
        steps = (Reader if features.inference else FirstReader)(reading, settings)
        given = sources if features.timetable else sources[: len(MAIN_ROLES)]
        steps.read(dict(zip_longest(ROSTER_ROLES, given)), late)
    reading.findings.problems[:] = dict.fromkeys(reading.findings.problems)
    return reading
