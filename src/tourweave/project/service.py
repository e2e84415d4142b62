"""The projects of one folder, and what they share while the program runs."""

from dataclasses import dataclass, field

from tourweave.example import example_files
from tourweave.project.cache import Cache
from tourweave.project.jobs import Jobs
from tourweave.project.next_day import next_day
from tourweave.project.project import Project
from tourweave.project.solves import ProposedPlan
from tourweave.project.state import Inputs, Snapshot
from tourweave.project.store import Store
from tourweave.project.uploads import with_uploads


@dataclass
class ProjectService:
    """Opens, creates and deletes projects. Any method may raise `ProjectError`."""

    store: Store
    cache: Cache = field(default_factory=Cache)
    jobs: Jobs = field(default_factory=Jobs)
    proposals: dict[str, ProposedPlan] = field(default_factory=dict)  # by project

    def open(self, id: str) -> Project:
        return Project(self, self.store.load(id))

    def open_for_editing(self, id: str, revision: int) -> Project:
        """Raises `StateError` if the project is being planned, or is no longer at `revision`."""
        self.jobs.require_idle(id)
        return Project(self, self.store.load(id, revision))

    def create(self, name: str, *, with_example: bool) -> Project:
        uploads = example_files() if with_example else ()
        snapshot = Snapshot(inputs=with_uploads(Inputs(), uploads, None))
        return self.open(self.store.create(name, snapshot, [each.content for each in uploads]))

    def create_like(self, name: str, earlier: Project) -> Project:
        """A new day with the earlier project's tables and settings, and none of its bookings."""
        snapshot = next_day(earlier.snapshot, earlier.read())
        files = [self.store.file(earlier.id, digest) for digest in snapshot.digests()]
        return self.open(self.store.create(name, snapshot, files))

    def rename(self, id: str, revision: int, name: str) -> Project:
        self.jobs.require_idle(id)
        self.store.rename(id, revision, name)
        return self.open(id)

    def delete(self, id: str) -> None:
        """Also drops whatever is held of it in memory, since that is personal data."""
        self.jobs.forget(id)
        self.store.delete(id)
        self.cache.forget(id)
        self.proposals.pop(id, None)
