"""Ids for rows that have none: the name or booking, and a hash of the row's own values.

So an id does not depend on the other rows. If a row's values are corrected, its hash changes, and
an earlier plan finds the row again by the name.
"""

import hashlib
import re
from collections.abc import Iterable

_DERIVED = re.compile(r"(.+) #[a-z]{4}(?:-\d+)?", re.DOTALL)
_LETTERS = bytes(ord("a") + byte % 26 for byte in range(256))


def derived_id(name: str | None, values: object) -> str:
    digest = hashlib.blake2b(repr(values).encode(errors="replace"), digest_size=8).digest()
    tag = digest.translate(_LETTERS).decode()
    return f"{name} #{tag[:4]}" if name else f"#{tag}"


def name_in(id: str) -> str | None:
    """The name or booking that a derived id was made from; None for any other id."""
    return found[1] if (found := _DERIVED.fullmatch(id)) else None


def renamed(before: Iterable[str], after: Iterable[str]) -> dict[str, str]:
    """Old ids that have gone, each with the one new id of the same name."""
    old, new = set(before), set(after)
    gone, come = _by_name(old - new), _by_name(new - old)
    return {
        ids[0]: come[name][0]
        for name, ids in gone.items()
        if len(ids) == len(come.get(name, ())) == 1
    }


def _by_name(ids: Iterable[str]) -> dict[str, list[str]]:
    named: dict[str, list[str]] = {}
    for id in ids:
        if name := name_in(id):
            named.setdefault(name, []).append(id)
    return named
