"""A synthetic day in a made-up seaside town. None of its people exist."""

from pathlib import Path

from tourweave.model.roster import ReaderVersion, Roster
from tourweave.model.settings import Settings
from tourweave.reading.columns.columns import ROSTER_ROLES
from tourweave.reading.entry import read_with_version
from tourweave.reading.files.sources import Upload


def example_files() -> tuple[Upload, ...]:
    """The example's five tables. No route has `needs`, so the first three can be planned alone."""
    names = (f"{table}.csv" for table in ROSTER_ROLES)
    return tuple(Upload(name, Path(__file__).with_name(name).read_bytes()) for name in names)


def demo_roster() -> Roster:
    """The synthetic day that `tourweave demo` plans, with guides, resources and stops."""
    return read_with_version(example_files(), Settings(), ReaderVersion())
