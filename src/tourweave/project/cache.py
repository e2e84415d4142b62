"""A cache of what is slow to work out from a project, such as its parsed files."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Value = TypeVar("Value")

# Enough for one edit: the project's inputs and the plan's, each as read and as edited, before and
# after, and what the board keeps between requests.
_MOST_ENTRIES = 19


class Cache:
    """Keeps the most recently used values of all projects. It may be shared between threads."""

    def __init__(self) -> None:
        self._values: dict[tuple[str, Hashable], Any] = {}
        self._lock = threading.Lock()

    def get(self, id: str, key: Hashable, make: Callable[[], Value]) -> Value:
        """The project's value for `key`. If there is none, `make` is called outside the lock."""
        with self._lock:
            found: Value | None = self._values.get((id, key))
        found = make() if found is None else found
        with self._lock:
            self._values.pop((id, key), None)
            self._values = dict([*self._values.items(), ((id, key), found)][-_MOST_ENTRIES:])
        return found

    def forget(self, id: str) -> None:
        with self._lock:
            self._values = {key: each for key, each in self._values.items() if key[0] != id}
