"""The one path from an operator's tables to a roster."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path

from tourweave.model.errors import InputError
from tourweave.model.roster import ReaderVersion, Roster
from tourweave.model.settings import Settings
from tourweave.reading.columns.columns import MAIN_ROLES, ROSTER_ROLES
from tourweave.reading.files.sources import Source
from tourweave.reading.findings import Findings, collected
from tourweave.reading.first_release.steps import FirstReader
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

    All but the tourists may be sheets of a workbook that is already given. Whatever had to
    be assumed is in the roster's `doubts`.

    Raises:
        InputError: With every problem that was found.
    """
    return read_on_basis(
        (tourists, routes, guides, resources, stops), settings or Settings(), ReaderVersion()
    )


def read_on_basis(sources: Sources, settings: Settings, basis: ReaderVersion) -> Roster:
    reading = read_tables(sources, settings, basis)
    if reading.roster is None:
        raise InputError(*reading.findings.problems)
    paths = (source for source in sources if isinstance(source, str | os.PathLike))
    roster = replace(reading.roster, files=tuple(str(Path(path).absolute()) for path in paths))
    # Reading again uses what was read now, whatever has become of the files since.
    kept = tuple(map(reading.sources.get, ROSTER_ROLES))
    object.__setattr__(roster, "reread", partial(reread, kept, settings))
    if reading.findings.skipped_booking_times:
        in_order = settings.model_copy(update={"latest_wait_first": True})
        object.__setattr__(roster, "read_in_order", partial(read_on_basis, kept, in_order, basis))
    return roster


def reread(sources: Sources, settings: Settings, basis: ReaderVersion) -> Roster | None:
    try:
        return read_on_basis(sources, settings, basis)
    except InputError:
        return None


def read_tables(
    sources: Sources,
    settings: Settings,
    basis: ReaderVersion = ReaderVersion(),  # noqa: B008
    late: Sequence[Source] = (),
) -> Reading:
    """`late` are further files of bookings."""
    reading = Reading(Findings(settings.answers, basis))
    with collected(reading.findings), without_garbage_collection():
        reader = (FirstReader if basis.is_first_reader else Reader)(reading, settings)
        given = sources[: len(MAIN_ROLES)] if basis.is_first_reader else sources
        reader.read(dict(zip_longest(ROSTER_ROLES, given)), late)
    reading.findings.problems[:] = dict.fromkeys(reading.findings.problems)
    return reading
