"""Why a project cannot do what was asked. Bad input raises `InputError` instead."""


class ProjectError(Exception):
    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems


class NotFoundError(ProjectError):
    """The project, or something that was named in it, does not exist."""


class StateError(ProjectError):
    """The project's present state does not allow this, for example because it has changed."""


class BusyError(ProjectError):
    """Too many solves are running."""


class StorageError(ProjectError):
    """The project's file could not be read or written."""
